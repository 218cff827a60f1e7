// Whom an authority has shut out. It goes by each identity's latest certificate, whatever its
// owner has done with that key since.
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { database, type Queries } from "@/lib/server/database";
import { confirm } from "./confirm";

interface Latest {
  keyId: string;
  authority: string;
  standing: string;
  notAfter: Date;
  isCompromised: boolean;
}

function findLatest(queries: Queries, userId: string): Promise<Latest[]> {
  return queries.$queryRaw`
    SELECT DISTINCT ON (authority) k.id AS "keyId", authority, standing, k.not_after AS "notAfter",
      EXISTS (SELECT FROM known_certificates WHERE fingerprint = k.fingerprint AND is_compromised)
        AS "isCompromised"
    FROM verified_identities v JOIN issued_keys i USING (authority, identifier)
    JOIN keys k ON k.id = i.key_id AND k.user_id = v.user_id
    WHERE v.user_id = ${userId}::uuid
    ORDER BY authority, k.not_before DESC, k.created_at DESC`;
}

/** The authorities that have revoked it or put it on hold, as far as is known without asking. */
export async function findShutOuts(queries: Queries, userId: string): Promise<string[]> {
  return (await findLatest(queries, userId))
    .filter(
      ({ standing, isCompromised }) => isCompromised || ["revoked", "held"].includes(standing),
    )
    .map(({ authority }) => authority);
}

/**
 * Brings that up to date, since a responder is not asked about an idle key. Refuses if an authority
 * cannot say. Responders forget what has expired, so then the stored verdict counts.
 */
export async function recheckHolder(userId: string, now: Date, except?: string): Promise<void> {
  for (const { keyId, authority, notAfter } of await findLatest(database(), userId)) {
    if (authority === except) continue;
    await confirm(keyId, now).catch((error: unknown) => {
      const isUnknown = hasCode(error, "revocation_unavailable") && now <= notAfter;
      if (isUnknown || !(error instanceof ECPAuthError)) throw error;
    });
  }
}
