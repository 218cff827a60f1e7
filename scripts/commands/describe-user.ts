import { describeBrowser } from "@/components/account/describe-browser";
import { describeEntry } from "@/components/account/describe-entry";
import { ECPAuthError } from "@/lib/protocol/errors";
import { translate } from "@/lib/protocol/phrase";
import type { Actor } from "@/lib/server/accounts/change-account";
import { listActivity, type ActivityEntry } from "@/lib/server/accounts/events";
import { findUserDetails, type KeyDetails } from "@/lib/server/accounts/user-details";

const when = (time: Date | null): string => time?.toISOString().replace(/\.\d+/, "") ?? "never";

/** What `users show` prints. */
export async function describeUser(actor: Actor): Promise<string> {
  const details = await findUserDetails(actor.user.id, actor.context.now);
  if (!details) throw new ECPAuthError("not_found");
  const { summary, keys, devices, lockedUntil, failedAttempts } = details;
  const section = (title: string, lines: string[]): string[] => [
    `${title}:${lines.length > 0 ? "" : " none"}`,
    ...lines.map((line) => `  ${line}`),
  ];
  const lines = [
    summary.state,
    `Created: ${when(summary.createdAt)}`,
    ...(summary.disabledAt ? [`Disabled: ${when(summary.disabledAt)}`] : []),
    `Roles: ${summary.roles.join(", ") || "none"}`,
    `Wrong passwords in a row: ${failedAttempts}`,
    ...(lockedUntil ? [`Locked until: ${when(lockedUntil)}`] : []),
    `Recovery codes left: ${details.codesLeft}`,
    ...(details.isPasskeyOnly ? ["Sign-in by key file: off"] : []),
    ...section(
      "Identities",
      summary.identities.map(
        ({ authority, id, name }) => `${authority}: ${id}, ${name ?? "no name"}`,
      ),
    ),
    ...section("Keys", keys.flatMap(describeKey)),
    ...section(
      "Sessions",
      devices.map(
        ({ userAgent, address, key, lastSeenAt }) =>
          `${describeBrowser(userAgent)}, ${address}, with “${key.name}”, last seen ${when(lastSeenAt)}`,
      ),
    ),
    ...section("Latest activity", (await listActivity(actor, 1)).items.map(describeLine)),
  ];
  // A browser's name is its own word, and a terminal would obey control characters in it.
  return lines.map((line) => line.replace(/\p{Cc}/gu, "\ufffd")).join("\n");
}

function describeKey(key: KeyDetails): string[] {
  const { name, standing, reason, isPasskey, authority = "self-signed", notAfter } = key;
  const kind = isPasskey ? "passkey" : `${authority}, until ${when(notAfter)}`;
  return [
    `“${name}”: ${standing}. ${reason ? translate(reason) : ""}`.trimEnd(),
    `  ${kind}, last used ${when(key.lastUsedAt)}`,
    `  ${key.fingerprint}`,
  ];
}

function describeLine(entry: ActivityEntry): string {
  const { title, subject, effects, actor } = describeEntry(entry);
  const heading = subject ? `${title}: ${subject}` : title;
  return `${when(entry.createdAt)}  ${[heading, ...effects, actor].join(". ")}`;
}
