// When a key file is not enough.
import { features } from "@/features/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { KeyKind, UsableKinds } from "@/lib/protocol/passkey";
import { phrase } from "@/lib/protocol/phrase";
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
  return { confirm: (await isPasskeyOnly(userId)) ? ["passkey"] : sign, sign };
}

/** Whether the user has turned sign-in by key file off. */
export async function isPasskeyOnly(id: string, queries: Queries = database()): Promise<boolean> {
  return (await queries.user.count({ where: { id, isPasskeyOnly: true } })) > 0;
}

type Holder = { id: string; isPasskeyOnly?: boolean };

/** Why a key file does not sign in, where the account or the site wants a passkey. */
export async function findFileRefusal(
  user: Holder,
  now: Date,
  queries?: Queries,
): Promise<ECPAuthError | undefined> {
  if (!user.isPasskeyOnly && !siteRequiresPasskey()) return undefined;
  if (!features.passkeys) return new ECPAuthError("feature_removed");
  if (await hasPasskey(user.id, now, queries)) return new ECPAuthError("passkey_required");
  return new ECPAuthError(
    "passkey_missing",
    user.isPasskeyOnly ? phrase("reasons.passkeyDead") : undefined,
  );
}

export async function requireFileAllowed(user: Holder, now: Date): Promise<void> {
  const refusal = await findFileRefusal(user, now);
  if (refusal) throw refusal;
}

/** The same, but it spares an account without a passkey that works, which needs a way to get one. */
export async function refuseFileBesidePasskey(
  user: Holder,
  now: Date,
  queries?: Queries,
): Promise<void> {
  const refusal = await findFileRefusal(user, now, queries);
  if (refusal?.code === "passkey_required") throw refusal;
}
