// One word for whether an account can sign in. It is SQL, so that a list of any size can be
// filtered by it. A test holds it to `judgeKey`, which decides at the sign-in.
import "server-only";
import { Prisma } from "../generated/client";
import { keyRules } from "../keys/key-facts";

export const STATES = [
  "active",
  "locked",
  "expired",
  "no_key",
  "held",
  "revoked",
  "disabled",
] as const;
export type AccountState = (typeof STATES)[number];

const LEAKED = Prisma.sql`
  k.fingerprint IN (SELECT fingerprint FROM known_certificates WHERE is_compromised)`;

/** Whether the latest certificate of one of the user's identities is as the condition says. */
function latestCertificateIs(condition: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`EXISTS (
    SELECT FROM keys k JOIN issued_keys i ON i.key_id = k.id
    JOIN verified_identities v USING (user_id, authority, identifier)
    WHERE k.user_id = u.id AND ${condition} AND NOT EXISTS (
      SELECT FROM keys later JOIN issued_keys j ON j.key_id = later.id
      WHERE later.user_id = k.user_id AND (j.authority, j.identifier) = (i.authority, i.identifier)
        AND (later.not_before, later.created_at) > (k.not_before, k.created_at)))`;
}

/** Each is about the user `u`, whose state is the first that holds. */
function conditions(now: Date): [AccountState, Prisma.Sql][] {
  const { allowsSelfSigned, takesIssued, takesPasskeys } = keyRules(now);
  // Where a passkey lives by a certificate, it works only beside a key that does.
  const hasNoKey = Prisma.sql`NOT EXISTS (
    SELECT FROM keys k LEFT JOIN issued_keys i ON i.key_id = k.id
    WHERE k.user_id = u.id AND k.revoked_at IS NULL AND NOT ${LEAKED}
      AND ${now} BETWEEN k.not_before AND k.not_after
      AND (k.credential_id IS NULL OR ${takesPasskeys})
      AND coalesce(i.standing = 'good' AND ${takesIssued}, ${allowsSelfSigned}))`;
  const hasEndedKey = Prisma.sql`EXISTS (
    SELECT FROM keys k WHERE k.user_id = u.id AND k.revoked_at IS NULL AND k.not_after < ${now})`;
  return [
    ["disabled", Prisma.sql`u.disabled_at IS NOT NULL`],
    ["revoked", latestCertificateIs(Prisma.sql`(i.standing = 'revoked' OR ${LEAKED})`)],
    ["held", latestCertificateIs(Prisma.sql`i.standing = 'held'`)],
    ["expired", Prisma.sql`${hasEndedKey} AND ${hasNoKey}`],
    ["no_key", hasNoKey],
    ["locked", Prisma.sql`(u.throttled_until > ${now}) IS TRUE`],
  ];
}

/** The state of the user `u`. */
export function stateOf(now: Date): Prisma.Sql {
  const cases = conditions(now).map(([state, holds]) => Prisma.sql`WHEN ${holds} THEN ${state}`);
  return Prisma.sql`CASE ${Prisma.join(cases, " ")} ELSE 'active' END`;
}

/**
 * The same as `stateOf(now) = state`, for all users at once. PostgreSQL cannot guess how many meet
 * such conditions, and with EXCEPT a wrong guess costs nothing.
 */
export function isInState(state: AccountState, now: Date): Prisma.Sql {
  const all = [...conditions(now), ["active", Prisma.sql`true`] as const];
  const place = all.findIndex(([name]) => name === state);
  const sets = all.map(([, holds]) => Prisma.sql`SELECT id FROM users u WHERE ${holds}`);
  const earlier = sets.slice(0, place);
  const others =
    place > 0 ? Prisma.sql`EXCEPT (${Prisma.join(earlier, " UNION ALL ")})` : Prisma.empty;
  return Prisma.sql`u.id IN (${sets[place]} ${others})`;
}
