import "server-only";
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
import type { StoredKey } from "../keys/trust";
import { checkNonce, spendNonce, type SpentNonce } from "./challenges";
import { loadPasskeys } from "./passkey-rules";
import type { PasswordState } from "./passwords";

/** The key that made a signature, and its account. */
export interface Signer {
  user: PasswordState & { username: string; disabledAt: Date | null; isPasskeyOnly?: boolean };
  key: StoredKey & { name: string };
  /** Of all the account's keys. */
  facts?: KeyFacts[];
}

type Row = SpentNonce & Signer["user"] & KeyFacts & { name: string; spki: Uint8Array | null };

/**
 * Uses up the challenge and finds which of the account's keys signed it, in one round trip. An
 * unknown name, a stranger's key and a revoked key all fail alike.
 */
export async function identifySigner(
  username: string,
  { nonce_id, signature, passkey }: Proof,
  now: Date,
  context: Context = { address: "", userAgent: "", now },
): Promise<Signer> {
  const rows = await queryPrepared<Row[]>`
    WITH spent AS (${spendNonce(nonce_id, now)})
    SELECT spent.nonce, spent."expiresAt",
      u.id, u.username, u.password_hash AS "passwordHash", u.password_version AS "passwordVersion",
      u.throttled_until AS "throttledUntil", u.disabled_at AS "disabledAt",
      u.is_passkey_only AS "isPasskeyOnly", k.name, k.spki, ${KEY_FACTS}
    FROM spent LEFT JOIN users u ON u.folded_username = ${foldUsername(username)} ${JOIN_KEYS}`;
  const nonce = checkNonce(rows[0], now);

  // A stranger cannot know a passkey's id, so there every name fails equally fast.
  const fitting = rows
    .filter(({ credentialId }) => credentialId === (passkey?.id ?? null))
    .filter(({ spki }) => spki && (passkey || fitsKey(spki, signature)));
  for (const row of fitting) {
    const { user, key } = toSigner(row);
    const isSigned = passkey
      ? await (
          await loadPasskeys()
        ).verifyAssertion(user, key.id, utf8(nonce), { passkey, signature }, context)
      : row.spki && (await verifySignature(row.spki, nonce, signature));
    if (isSigned) return { user, key, facts: rows };
  }
  // So that an unknown name takes as long as a known one.
  if (fitting.length === 0) await verifySignature(decoyKeyFor(signature), nonce, signature);
  throw new InvalidSignatureError();
}

function toSigner(row: Row): Signer {
  const { keyId: id, name, notBefore, notAfter, credentialId, sponsorId, standing, checkAt } = row;
  const issued = standing === null ? null : { standing, checkAt };
  return { user: row, key: { id, name, notBefore, notAfter, credentialId, sponsorId, issued } };
}
