// The operator's changes to the authorities.
import { isDeepStrictEqual } from "node:util";
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import { changeAccount, type Actor } from "@/lib/server/accounts/change-account";
import { database, queryRows, type Queries } from "@/lib/server/database";
import { log } from "@/lib/server/log";
import { findExtension } from "../pki/extensions";
import { OID } from "../pki/oids";
import { readPathCertificates } from "../pki/path-certificate";
import { NEVER } from "./assess";
import { checkTerms, type Terms } from "./check-terms";
import { deleteDeadLists } from "./list-entries";
import { retireLists } from "./lists";
import { endOf } from "./memory";
import { LEASE_SECONDS, refreshNow } from "./refresh";
import { findAuthorities, lockAuthority } from "./standing";

/** Trusts an authority and fetches its lists. If one of them does not load, nothing changes. */
export async function addAuthority(
  terms: Terms,
  now: Date,
  { replaces = false } = {},
): Promise<void> {
  checkTerms(terms, now);
  const where = { name: terms.name };
  const before = await database().certificateAuthority.findUnique({ where });
  if (before) requireReplaceable(before, terms, replaces);

  const listsDueAt = addSeconds(now, LEASE_SECONDS);
  const problems = { listProblems: [], responderProblem: null, uncoveredSerial: null };
  const state = { listsDueAt, answersDueAt: now, ...problems };
  const authority = await database().certificateAuthority.upsert({
    where,
    create: { ...terms, ...state, createdAt: now },
    update: { ...terms, ...state },
  });
  const failures = await refreshNow(authority, now, { hasNewUrls: true });
  if (failures.length === 0 && before) await prolong(terms.name, endOf(before), endOf(authority));
  if (failures.length === 0) return log("info", "authority_added", { authority: terms.name });

  if (before) {
    await database().certificateAuthority.update({ where, data: before });
    await refreshNow(before, now, { hasNewUrls: true });
  } else await removeAuthority(terms.name, now);
  const sentences = ["Nothing was changed, as a list did not load.", ...failures];
  throw new ECPAuthError("revocation_unavailable", sentences.join("\n"));
}

/** The enrolled keys were validated under these, so they cannot change. */
function fixedPartsOf({ certificate, identityField, policies }: Terms): unknown[] {
  const { holderId, pathLength, extensions } = readPathCertificates(certificate)[0]!;
  const limits = [OID.nameConstraints, OID.policyConstraints, OID.inhibitAnyPolicy];
  const constraints = limits.map((id) => findExtension(extensions, id));
  return [identityField, policies, holderId, pathLength, constraints];
}

function requireReplaceable(before: Terms, terms: Terms, replaces: boolean): void {
  const isSame = isDeepStrictEqual(fixedPartsOf(before), fixedPartsOf(terms));
  if (replaces && isSame && endOf(before) <= endOf(terms)) return;
  throw new ECPAuthError(
    "invalid_request",
    `${terms.name} exists. --replace takes new URLs and intermediates, and a later certificate with the same name, key and constraints. For anything else, remove it first.`,
  );
}

/** What would have ended with the CA's old certificate lasts as long as its renewal allows. */
async function prolong(authority: string, old: Date, end: Date): Promise<void> {
  if (+old === +end) return;
  await queryRows`UPDATE revocation_lists SET matters_until = ${end} WHERE matters_until = ${old}`;
  await queryRows`UPDATE revocations SET expires_at = ${end} WHERE expires_at = ${old}`;
  const where = { notAfter: old, issued: { authority } };
  const keys = await database().key.findMany({ where, include: { issued: true } });
  for (const { id, certificate, issued } of keys) {
    const ends = readPathCertificates(certificate + issued?.chain).map(({ notAfter }) => +notAfter);
    const notAfter = new Date(Math.min(...ends.with(-1, +end)));
    await database().key.updateMany({ where: { id, certificate }, data: { notAfter } });
  }
}

/** Bars its keys and ends their sign-ins. The accounts keep their identities, for a successor. */
export async function removeAuthority(name: string, now: Date): Promise<number> {
  await findAuthorities(name);
  const ended = await database().$transaction(async (queries) => {
    await lockAuthority(queries, name);
    await queries.certificateAuthority.delete({ where: { name } });
    await retireLists(queries, { authority: name });
    return barKeys(queries, { authority: name });
  });
  log("info", "authority_removed", { authority: name });
  await deleteDeadLists(now);
  return ended;
}

/** Frees an account of its identity, as when the holder's identifier has changed. */
export function unbindIdentity(actor: Actor, authority: string): Promise<void> {
  const userId = actor.user.id;
  return changeAccount(actor, async (queries, record) => {
    const { count } = await queries.verifiedIdentity.deleteMany({ where: { userId, authority } });
    if (count === 0) throw new ECPAuthError("not_found", "That account has no such identity.");
    await barKeys(queries, { authority, key: { userId } });
    record("identity_unbound", authority);
  });
}

async function barKeys(
  queries: Queries,
  issued: { authority: string; key?: { userId: string } },
): Promise<number> {
  await queries.issuedKey.updateMany({
    where: { ...issued, standing: { not: "revoked" } },
    data: { standing: "removed", checkAt: NEVER },
  });
  return (await queries.session.deleteMany({ where: { key: { issued } } })).count;
}
