import { useTranslations } from "next-intl";
import type { EventType } from "@/lib/protocol/events";
import { phrase, term, translate, type Words } from "@/lib/protocol/phrase";
import type { ActivityEntry } from "@/lib/server/accounts/events";
import { Time } from "../ui/time";
import { describeBrowser } from "./describe-browser";

export function ActivityList({ entries }: { entries: ActivityEntry[] }): React.ReactNode {
  const t = useTranslations();
  if (entries.length === 0) return <p className="text-sm text-muted">{t("activity.empty")}</p>;
  return (
    <ol aria-label={t("activity.title")} className="-my-3 divide-y divide-line text-sm">
      {entries.map(({ id, type, label, detail, address, userAgent, createdAt }) => (
        <li key={id} className="flex flex-col justify-between gap-x-6 py-3 sm:flex-row">
          <div className="min-w-0">
            <p>
              <span className="font-medium">
                {translate({ key: `events.${type}`, otherwise: label }, t)}
              </span>
              <span translate="no">
                {detail && `: ${translate(readDetail(type, detail, !address), t)}`}
              </span>
            </p>
            <p className="text-muted">
              {address ? `${describeBrowser(userAgent, t)}, ${address}` : t("activity.byOperator")}
            </p>
          </div>
          <p className="shrink-0 text-muted">
            <Time value={createdAt} />
          </p>
        </li>
      ))}
    </ol>
  );
}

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

/** A detail is stored in English, as the log and the hook get it. This finds its parts again. */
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
