import type { EventType } from "@/lib/protocol/events";
import { phrase, term, type Words } from "@/lib/protocol/phrase";

/** Events whose detail is the kit's own words, and not only a name. */
const WORDED: EventType[] = [
  "file_sign_in_changed",
  "password_change_failed",
  "password_changed",
  "password_check_failed",
  "recovery_failed",
  "sessions_ended",
  "sign_in_failed",
];

/** An entry of format version 3 or older has only its English. This finds the parts to translate. */
export function readDetail(type: string | undefined, detail: string, isOperators: boolean): Words {
  const [, own, username] = (isOperators && /^(?:(.*), )?by (\S+)$/.exec(detail)) || [];
  if (username && !own) return phrase("activity.by", { username });
  if (username && own) {
    return phrase("activity.detailBy", { detail: readDetail(type, own, false), username });
  }
  if (!WORDED.includes(type as EventType)) return term(detail, "keyNames");

  const [, cause, name] = /^([a-z ]+), with the key “(.*)”$/s.exec(detail) ?? [];
  if (!cause || !name) return term(detail);
  return phrase("activity.withKey", { cause: term(cause), name: term(name, "keyNames") });
}
