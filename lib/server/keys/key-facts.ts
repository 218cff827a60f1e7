// Reads what `judgeKey` needs.
import { features } from "@/features/server";
import { database, type Queries } from "../database";
import { Prisma } from "../generated/client";
import { settings } from "../settings";
import { judgeKey, type KeyFacts, type KeyRules } from "./key-verdict";

/** The columns of `KeyFacts`, and the join that gives them: a row for each key of the user `u`. */
export const KEY_FACTS = Prisma.sql`
  k.id AS "keyId", u.id AS "userId", k.not_before AS "notBefore", k.not_after AS "notAfter",
  k.credential_id AS "credentialId", k.sponsor_id AS "sponsorId",
  i.standing, i.check_at AS "checkAt", i.authority, i.identifier, i.holder,
  EXISTS (SELECT FROM known_certificates WHERE fingerprint = k.fingerprint AND is_compromised)
    AS "isCompromised"`;
export const JOIN_KEYS = Prisma.sql`
  LEFT JOIN keys k ON k.user_id = u.id AND k.revoked_at IS NULL
  LEFT JOIN issued_keys i ON i.key_id = k.id`;

export function keyRules(now: Date): KeyRules {
  return {
    now,
    allowsSelfSigned: settings().ECP_SELF_SIGNED === "allow",
    takesIssued: features.voucher !== undefined,
    takesPasskeys: features.passkeys !== undefined,
  };
}

export function findKeyFacts(userId: string, queries: Queries = database()): Promise<KeyFacts[]> {
  return queries.$queryRaw`
    SELECT ${KEY_FACTS} FROM users u ${JOIN_KEYS} WHERE u.id = ${userId}::uuid AND k.id IS NOT NULL`;
}

/** The keys that can sign for a user now, as far as is known without asking anybody. */
export async function findUsableKeys(
  userId: string,
  now: Date,
  queries: Queries = database(),
): Promise<KeyFacts[]> {
  const keys = await findKeyFacts(userId, queries);
  return keys.filter(({ keyId }) => !judgeKey(keyId, keys, keyRules(now)).refusal);
}
