// The operator's changes to the authorities.
import { isDeepStrictEqual } from "node:util";
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import { changeAccount, type Actor } from "@/lib/server/accounts/change-account";
import { database, type Queries } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { log } from "@/lib/server/log";
import { NEVER } from "./assess";
import { checkTerms, type Terms } from "./check-terms";
import { deleteDeadLists } from "./list-entries";
import { retireLists } from "./lists";
import { LEASE_SECONDS, refreshNow } from "./refresh";
import { lockAuthority } from "./standing";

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
  const state = { listsDueAt, answersDueAt: now, listProblems: [], responderProblem: null };
  const authority = await database().certificateAuthority.upsert({
    where,
    create: { ...terms, ...state, createdAt: now },
    update: { ...terms, ...state },
  });
  const failures = await refreshNow(authority, now, { hasNewUrls: true });
  if (failures.length === 0) return log("info", "authority_added", { authority: terms.name });

  if (before) {
    await database().certificateAuthority.update({ where, data: before });
    await refreshNow(before, now, { hasNewUrls: true });
  } else await removeAuthority(terms.name, now);
  throw new ECPAuthError(
    "revocation_unavailable",
    ["Nothing was changed, as a list did not load.", ...failures].join("\n"),
  );
}

/** The enrolled keys were validated under the rest of the terms, so those cannot change. */
function requireReplaceable(before: CertificateAuthority, terms: Terms, replaces: boolean): void {
  const fixed = ["certificate", "identityField", "policies"] as const;
  if (replaces && fixed.every((name) => isDeepStrictEqual(before[name], terms[name]))) return;
  throw new ECPAuthError(
    "invalid_request",
    `${terms.name} exists. --replace changes its URLs and intermediates; for anything else, remove it first.`,
  );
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

/** The named authority, or all of them. */
export async function findAuthorities(name?: string): Promise<CertificateAuthority[]> {
  const found = await database().certificateAuthority.findMany({ where: { name } });
  if (name === undefined || found.length > 0) return found;
  throw new ECPAuthError("not_found", `There is no authority ${JSON.stringify(name)}.`);
}
