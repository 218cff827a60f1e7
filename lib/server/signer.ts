import "server-only";
import { decoyKeyFor, fitsKey } from "@/lib/keys/decoy-key";
import { verifySignature } from "@/lib/keys/signature";
import { InvalidSignatureError } from "@/lib/protocol/errors";
import type { Proof } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { checkNonce, spendNonce, type SpentNonce } from "./challenges";
import { queryRows } from "./database";
import type { PasswordState } from "./passwords";
import type { StoredKey } from "./trust";

/** The key that made a signature, and its account. */
export interface Signer {
  user: PasswordState & { username: string; disabledAt: Date | null };
  key: StoredKey & { name: string };
}

type Row = SpentNonce &
  Signer["user"] &
  Omit<Signer["key"], "id" | "issued"> & {
    keyId: string;
    spki: Uint8Array | null;
    standing: string | null;
    checkAt: Date;
  };

/**
 * Uses up the challenge and finds which of the account's keys signed it, in one round trip. An
 * unknown name, a stranger's key and a revoked key all fail alike.
 */
export async function identifySigner(username: string, proof: Proof, now: Date): Promise<Signer> {
  const rows = await queryRows<Row[]>`
    WITH spent AS (${spendNonce(proof.nonce_id, now)})
    SELECT spent.nonce, spent."expiresAt",
      u.id, u.username, u.password_hash AS "passwordHash", u.password_version AS "passwordVersion",
      u.throttled_until AS "throttledUntil", u.disabled_at AS "disabledAt",
      k.id AS "keyId", k.name, k.spki, k.not_before AS "notBefore", k.not_after AS "notAfter",
      i.standing, i.check_at AS "checkAt"
    FROM spent
    LEFT JOIN users u ON u.folded_username = ${foldUsername(username)}
    LEFT JOIN keys k ON k.user_id = u.id AND k.revoked_at IS NULL
    LEFT JOIN issued_keys i ON i.key_id = k.id`;
  const nonce = checkNonce(rows[0], now);
  const { signature } = proof;

  const fitting = rows.filter(({ spki }) => spki && fitsKey(spki, signature));
  for (const { keyId, name, spki, notBefore, notAfter, standing, checkAt, ...user } of fitting) {
    if (!spki || !(await verifySignature(spki, nonce, signature))) continue;
    const issued = standing === null ? null : { standing, checkAt };
    return { user, key: { id: keyId, name, notBefore, notAfter, issued } };
  }
  // So that an unknown name takes as long as a known one.
  if (fitting.length === 0) await verifySignature(decoyKeyFor(signature), nonce, signature);
  throw new InvalidSignatureError();
}
