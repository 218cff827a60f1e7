import { utf8 } from "@/lib/keys/bytes";
import { decoyKeyFor, fitsKey } from "@/lib/keys/decoy-key";
import { verifySignature } from "@/lib/keys/signature";
import { InvalidSignatureError } from "@/lib/protocol/errors";
import type { Proof } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import type { Context } from "../context";
import { queryPrepared } from "../database";
import { JOIN_KEYS, KEY_FACTS } from "../keys/key-facts";
import type { KeyFacts } from "../keys/key-verdict";
import { checkNonce, type SpentNonce } from "./challenge-rules";
import { spendNonce } from "./challenges";
import { loadPasskeys } from "./passkey-rules";
import type { PasswordState } from "./passwords";

/** The key that made a signature, and its account. */
export interface Signer {
  user: PasswordState & { username: string; disabledAt: Date | null; isPasskeyOnly: boolean };
  key: KeyFacts & { id: string; name: string; fingerprint: string };
  /** All of the account's. */
  keys: KeyFacts[];
}

type Row = SpentNonce & Signer["user"] & Omit<Signer["key"], "id"> & { spki: Uint8Array | null };

/**
 * Uses up the challenge and finds which of the account's keys signed it, in one round trip. An
 * unknown name, a stranger's key and a revoked key all fail alike.
 */
export async function identifySigner(
  username: string,
  { nonce_id, signature, passkey }: Proof,
  context: Context,
): Promise<Signer> {
  const { now } = context;
  const rows = await queryPrepared<Row[]>`
    WITH spent AS (${spendNonce(nonce_id, now)})
    SELECT spent.nonce, spent."expiresAt",
      u.id, u.username, u.password_hash AS "passwordHash", u.password_version AS "passwordVersion",
      u.throttled_until AS "throttledUntil", u.disabled_at AS "disabledAt",
      u.is_passkey_only AS "isPasskeyOnly", k.name, k.fingerprint, k.spki, ${KEY_FACTS}
    FROM spent LEFT JOIN users u ON u.folded_username = ${foldUsername(username)} ${JOIN_KEYS}`;
  const nonce = checkNonce(rows[0], now);

  // A stranger cannot know a passkey's id, so there every name fails equally fast.
  const fitting = rows
    .filter(({ credentialId }) => credentialId === (passkey?.id ?? null))
    .filter(({ spki }) => spki && (passkey || fitsKey(spki, signature)));
  for (const row of fitting) {
    const signed = passkey && { passkey, signature };
    const isSigned = signed
      ? await (await loadPasskeys()).verifyAssertion(row, row.keyId, utf8(nonce), signed, context)
      : row.spki && (await verifySignature(row.spki, nonce, signature));
    if (isSigned) return { user: row, key: { ...row, id: row.keyId }, keys: rows };
  }
  // So that an unknown name takes as long as a known one.
  if (fitting.length === 0) await verifySignature(decoyKeyFor(signature), nonce, signature);
  throw new InvalidSignatureError();
}
