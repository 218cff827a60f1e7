// Puts an entry of the activity log into words.
import type { EventData, EventType, NamedKey } from "@/lib/protocol/events";
import { phrase, term, translate, type Translator, type Words } from "@/lib/protocol/phrase";
import type { ActivityEntry } from "@/lib/server/accounts/events";
import { describeBrowser } from "./describe-browser";
import { readDetail } from "./read-detail";

interface Description {
  title: string;
  subject: string;
  /** What else changed with it, a line each. */
  effects: string[];
  actor: string;
}

export function describeEntry(entry: ActivityEntry, t?: Translator): Description {
  const { type, detail, address, actorName } = entry;
  const data = entry.data as EventData | null | undefined;
  const ownWords = actorName ? detail.replace(/(^|, )by \S+$/, "") : detail;
  return {
    title: translate(titleOf(entry, data ?? {}), t),
    subject: translate(data ? subjectOf(type, data) : readDetail(type, ownWords, !address), t),
    effects: data ? effectsOf(type, data, t).map((words) => translate(words, t)) : [],
    actor: translate(actorOf(entry, t), t),
  };
}

function titleOf({ type, label }: ActivityEntry, data: EventData): Words {
  if (type === "certificate_revoked" && data.standing === "held") return phrase("activity.held");
  if (type === "certificate_replaced" && data.addedKeys) return phrase("activity.swapped");
  return { key: `events.${type}`, otherwise: label };
}

function subjectOf(type: string | undefined, data: EventData): Words {
  const { key, formerName, cause, fileSignIn, linkBy } = data;
  const name = key && term(key.name, "keyNames");
  if (cause) {
    const words = term(
      data.standing === "held" ? "certificate on hold" : cause.replaceAll("_", " "),
    );
    if (name) return phrase("activity.withKey", { cause: words, name });
    return type === "recovery_failed" ? phrase("activity.withCode", { cause: words }) : words;
  }
  if (name && formerName) return [term(formerName, "keyNames"), "→", name];
  if (type === "file_sign_in_changed") return term(fileSignIn ? "on" : "off");
  if (type === "registered") return "";
  if (linkBy) return phrase("activity.linkBy", { username: linkBy });
  return data.role ?? data.authority ?? data.action ?? data.invitee ?? name ?? "";
}

function effectsOf(type: string | undefined, data: EventData, t?: Translator): Words[] {
  const { endedSessions = [], endedSessionCount = 0, fileSignIn } = data;
  // Two keys can have one name, so each has the start of its fingerprint.
  const list = (keys: NamedKey[] = []): string =>
    keys
      .map(
        ({ name, fingerprint }) =>
          `${translate(term(name, "keyNames"), t)} (${fingerprint?.slice(0, 8)})`,
      )
      .join(", ");
  const isSubject = (event: EventType, keys?: NamedKey[]): boolean =>
    type === event && keys?.length === 1;
  const added = isSubject("key_added", data.addedKeys) ? "" : list(data.addedKeys);
  const removed = isSubject("key_revoked", data.removedKeys) ? "" : list(data.removedKeys);
  const devices = endedSessions.map((it) => `${describeBrowser(it.userAgent, t)}, ${it.address}`);
  if (devices.length < endedSessionCount) devices.push("…");
  return [
    added && phrase("activity.addedKeys", { keys: added }),
    removed && phrase("activity.removedKeys", { keys: removed }),
    endedSessionCount > 0 &&
      phrase("activity.endedSessions", { count: endedSessionCount, devices: devices.join("; ") }),
    fileSignIn && type !== "file_sign_in_changed" && phrase("activity.filesOn"),
  ].filter((words) => !!words);
}

function actorOf({ actor, actorName, address, userAgent }: ActivityEntry, t?: Translator): Words {
  const name = actorName ?? "";
  if (actor === "administrator") return phrase("activity.byAdministrator", { name });
  if (actor === "authority" && name) return phrase("activity.byAuthority", { name });
  if (actor === "authority") return phrase("activity.byItsAuthority");
  if (actor === "site") return phrase("activity.bySite");
  return address ? `${describeBrowser(userAgent, t)}, ${address}` : phrase("activity.byOperator");
}
