// When a key file is not enough. It is the one place where the sign-in meets `passkeys/`.
import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { database, type Queries } from "./database";
import { settings } from "./settings";
import { usableKeys } from "./usable-keys";

/** The library is loaded only once somebody shows a passkey. */
export function loadPasskeys(): Promise<typeof import("./passkeys/verify")> {
  return import("./passkeys/verify");
}

export function siteRequiresPasskey(): boolean {
  return settings().ECP_PASSKEY === "require";
}

export async function hasPasskey(
  userId: string,
  now: Date,
  queries: Queries = database(),
): Promise<boolean> {
  const where = { ...usableKeys(userId, now), credentialId: { not: null } };
  return (await queries.key.count({ where })) > 0;
}

/**
 * Refuses a key file where the account or the site wants a passkey. With `untilFirst`, the site's
 * rule spares an account that has none yet, which needs a way to get one.
 */
export async function requireFileAllowed(
  user: { id: string; isPasskeyOnly?: boolean },
  now: Date,
  { untilFirst = false } = {},
): Promise<void> {
  if (!user.isPasskeyOnly && !siteRequiresPasskey()) return;
  if (user.isPasskeyOnly || (await hasPasskey(user.id, now))) {
    throw new ECPAuthError("passkey_required");
  }
  if (!untilFirst) throw new ECPAuthError("passkey_missing");
}
