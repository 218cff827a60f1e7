// When a key file is not enough.
import { features } from "@/features/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { KeyKind, UsableKinds } from "@/lib/protocol/passkey";
import { database, type Queries } from "../database";
import { findUsableKeys } from "../keys/key-facts";
import type { PasskeyVerifier } from "../seams";
import { settings } from "../settings";

export function loadPasskeys(): Promise<PasskeyVerifier> {
  if (!features.passkeys) throw new ECPAuthError("feature_removed");
  return features.passkeys();
}

export function siteRequiresPasskey(): boolean {
  return settings().ECP_PASSKEY === "require";
}

export async function hasPasskey(
  userId: string,
  now: Date,
  queries: Queries = database(),
): Promise<boolean> {
  if (!features.passkeys) return false;
  return (await findUsableKeys(userId, now, queries)).some(({ credentialId }) => credentialId);
}

/** What an account's dialogs offer. Without a passkey it is the file, whose refusal says why. */
export async function findUsableKinds(userId: string, now: Date): Promise<UsableKinds> {
  const keys = await findUsableKeys(userId, now);
  if (!keys.some(({ credentialId }) => credentialId)) return { confirm: ["file"], sign: ["file"] };
  const hasFile = !siteRequiresPasskey() && keys.some(({ credentialId }) => !credentialId);
  const sign: KeyKind[] = hasFile ? ["file", "passkey"] : ["passkey"];
  const isPasskeyOnly = await database().user.count({ where: { id: userId, isPasskeyOnly: true } });
  return { confirm: isPasskeyOnly ? ["passkey"] : sign, sign };
}

type Holder = { id: string; isPasskeyOnly?: boolean };

/** Refuses a key file where the account or the site wants a passkey. */
export async function requireFileAllowed(user: Holder, now: Date): Promise<void> {
  await refuseFileBesidePasskey(user, now);
  if (siteRequiresPasskey()) throw new ECPAuthError("passkey_missing");
}

/** The same, but it spares an account that has no passkey yet, which needs a way to get one. */
export async function refuseFileBesidePasskey(user: Holder, now: Date): Promise<void> {
  if (user.isPasskeyOnly || (siteRequiresPasskey() && (await hasPasskey(user.id, now)))) {
    throw new ECPAuthError("passkey_required");
  }
}
