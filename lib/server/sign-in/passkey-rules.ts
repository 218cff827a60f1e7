// When a key file is not enough. It is the one place where the sign-in meets `passkeys/`.
import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { PasskeyEnrolment, PasskeySignature } from "@/lib/protocol/passkey";
import type { Context, User } from "../context";
import { database, type Queries } from "../database";
import type { NewKey } from "../keys/enrolment";
import { findUsableKeys } from "../keys/key-facts";
import { settings } from "../settings";

export interface PasskeyVerifier {
  verifyNewPasskey(enrolment: PasskeyEnrolment, context: Context): Promise<NewKey>;
  verifyAssertion(
    user: User,
    keyId: string,
    challenge: Uint8Array,
    signed: PasskeySignature,
    context: Context,
  ): Promise<boolean>;
}

/** Give null here to do without passkeys. The library loads only once somebody shows one. */
const importPasskeys: (() => Promise<PasskeyVerifier>) | null = () =>
  import("@/features/passkeys/server/verify");

export function loadPasskeys(): Promise<PasskeyVerifier> {
  if (!importPasskeys) throw new ECPAuthError("invalid_passkey");
  return importPasskeys();
}

export function siteRequiresPasskey(): boolean {
  return settings().ECP_PASSKEY === "require";
}

export async function hasPasskey(
  userId: string,
  now: Date,
  queries: Queries = database(),
): Promise<boolean> {
  return (await findUsableKeys(userId, now, queries)).some(({ credentialId }) => credentialId);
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
