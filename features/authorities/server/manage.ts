// The operator's changes to the authorities.
import { isDeepStrictEqual } from "node:util";
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import { changeAccount, type Actor } from "@/lib/server/accounts/change-account";
import { database, type Queries } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { log, logError } from "@/lib/server/log";
import { commit } from "@/lib/server/storage/commit";
import { findExtension } from "../pki/extensions";
import { OID } from "../pki/oids";
import { readPathCertificates } from "../pki/path-certificate";
import { NEVER } from "./assess";
import { checkTerms, type Terms } from "./check-terms";
import { deleteDeadLists } from "./list-entries";
import { retireLists } from "./lists";
import { endOf } from "./memory";
import { LEASE_SECONDS, refreshNow } from "./refresh";
import { findAuthorities, lockAuthority, lockIfPresent } from "./standing";

/** Each holder's certificate is read again, which for a large authority outlasts the usual limit. */
const REPLACE_SECONDS = 10 * 60;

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
  const authority = before
    ? await replaceAuthority({ ...terms, ...state })
    : await database().certificateAuthority.create({
        data: { ...terms, ...state, createdAt: now },
      });
  const failures = await refreshNow(authority, now, { hasNewUrls: true });
  if (failures.length === 0) return log("info", "authority_added", { authority: terms.name });

  if (before) {
    await replaceAuthority(before);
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

/** Stores the terms, and moves whatever ends with the CA's certificate to its new end. */
function replaceAuthority(
  data: Terms & Partial<CertificateAuthority>,
): Promise<CertificateAuthority> {
  const { name } = data;
  return database().$transaction(
    async (queries) => {
      const [old, end] = [endOf(await lockAuthority(queries, name)), endOf(data)];
      if (old < end) await prolongMemory(queries, old, end);
      if (+old !== +end) await redateKeys(queries, name, old, end);
      return queries.certificateAuthority.update({ where: { name }, data });
    },
    { timeout: REPLACE_SECONDS * 1000 },
  );
}

/** Nothing here is ever shortened, so a renewal that was undone may have left a date in between. */
async function prolongMemory(queries: Queries, old: Date, end: Date): Promise<void> {
  const between = { gte: old, lt: end };
  await queries.revocationList.updateMany({
    where: { mattersUntil: between },
    data: { mattersUntil: end },
  });
  await queries.revocation.updateMany({ where: { expiresAt: between }, data: { expiresAt: end } });
}

/** A key lasts until the first certificate of its path ends. */
async function redateKeys(
  queries: Queries,
  authority: string,
  old: Date,
  end: Date,
): Promise<void> {
  const where = { notAfter: { gte: old < end ? old : end }, issued: { authority } };
  const keys = await queries.key.findMany({ where, include: { issued: true } });
  const dated = keys.map(({ id, certificate, issued }) => {
    const ends = readPathCertificates(certificate + issued?.chain).map(({ notAfter }) => +notAfter);
    return { id, notAfter: new Date(Math.min(...ends.with(-1, +end))) };
  });
  await queries.$executeRaw`
    UPDATE keys SET not_after = new."notAfter"
    FROM json_to_recordset(${JSON.stringify(dated)}::json) AS new (id uuid, "notAfter" timestamp)
    WHERE keys.id = new.id`;
}

/** Bars its keys and ends their sign-ins. The accounts keep their identities, for a successor. */
export async function removeAuthority(name: string, now: Date): Promise<number> {
  await findAuthorities(name);
  const isThere = async (): Promise<boolean> =>
    (await database().certificateAuthority.count({ where: { name } })) === 0;
  const ended = await commit(async (queries) => {
    await lockAuthority(queries, name);
    await queries.certificateAuthority.delete({ where: { name } });
    await retireLists(queries, { authority: name });
    return { value: await barKeys(queries, { authority: name }), isThere };
  });
  log("info", "authority_removed", { authority: name });
  // The removal is whole by now. What a failure leaves of its lists, the next refresh deletes.
  await deleteDeadLists(now).catch((error: unknown) => logError("list_deletion_failed", error));
  return ended;
}

/** Frees an account of its identity, as when the holder's identifier has changed. */
export function unbindIdentity(actor: Actor, authority: string): Promise<void> {
  const userId = actor.user.id;
  return changeAccount(actor, async (queries, record) => {
    await lockIfPresent(queries, authority);
    const { count } = await queries.verifiedIdentity.deleteMany({ where: { userId, authority } });
    if (count === 0) throw new ECPAuthError("not_found", "That account has no such identity.");
    await barKeys(queries, { authority, key: { userId } });
    record("identity_unbound", authority, { authority });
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
