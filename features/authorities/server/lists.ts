// CRLs: fetching, and storing each beside the last good one until it is whole.
import { ECPAuthError } from "@/lib/protocol/errors";
import { database, type Queries } from "@/lib/server/database";
import type { CertificateAuthority, Prisma } from "@/lib/server/generated/client";
import { fetchBytes } from "@/lib/server/outbound/fetch-bytes";
import { readPathCertificates, type PathCertificate } from "../pki/path-certificate";
import { readRevocationList, type RevocationList } from "../pki/revocation-list";
import { findSuperseded, isNewer, type ListHeader } from "../pki/revocation-status";
import { storeEntries } from "./list-entries";
import { endOf } from "./memory";
import { lockAuthority, updateAllStandings } from "./standing";

type Stored = Prisma.RevocationListModel;

const LIMITS = { maxBytes: 150_000_000, seconds: 120 };

/** Loads the list at a URL, unless it was read before. Gives the one that stands in its place. */
export async function loadList(
  authority: CertificateAuthority,
  url: string,
  now: Date,
): Promise<Stored> {
  // In a scope of its own, so that a PEM file's text is freed once it is decoded.
  const list = await fetchBytes(url, LIMITS).then(async (file) => ({
    ...(await readRevocationList(file, readIssuers(authority), now)),
    sizeBytes: file.length,
  }));
  // An older list is read too, since it may hold a revocation that later ones have dropped.
  if (!(await wasRead(authority.name, list))) await storeList(authority, list, now);

  const rivals = (await findSeries(database(), authority.name, list)).filter(
    ({ baseNumber }) => (baseNumber === null) === (list.baseNumber === null),
  );
  const standing = rivals.find((rival) => !isNewer(list, rival));
  if (standing && !rivals.some((rival) => isNewer(rival, list))) return standing;
  throw notLoaded("It is older than the stored list.");
}

async function wasRead(authority: string, list: RevocationList): Promise<boolean> {
  const { digest } = list;
  const where = { authority, digest, state: { in: ["live", "past"] } };
  if (!(await database().revocationList.count({ where }))) return false;
  // A past one is needed again if nothing has taken its place.
  const series = await findSeries(database(), authority, list);
  return findSuperseded<ListHeader>([list, ...series]).includes(list);
}

async function storeList(
  authority: CertificateAuthority,
  { entries, ...header }: RevocationList & { sizeBytes: number },
  now: Date,
): Promise<void> {
  const { name } = authority;
  const about = { authority: name, mattersUntil: endOf(authority), createdAt: now };
  const { id } = await database().revocationList.create({
    data: { ...header, ...about, state: "loading" },
  });
  try {
    const entryCount = await storeEntries(id, entries());
    await database().$transaction(async (queries) => {
      await lockAuthority(queries, name);
      const { count } = await queries.revocationList.updateMany({
        where: { id, state: "loading" },
        data: { state: "live", entryCount },
      });
      if (count === 0) throw notLoaded("Its load took so long that it was given up.");
      const superseded = findSuperseded(await findSeries(queries, name, header));
      await retireLists(queries, { id: { in: superseded.map((list) => list.id) } });
    });
    // At once, as the next URL may hang for longer than this process has.
    await updateAllStandings(name, now);
  } finally {
    const where = { id, state: "loading" };
    await database().revocationList.updateMany({ where, data: { state: "dead" } });
  }
}

/** The live lists with these scopes, whichever URL they came from, in the order that they came. */
function findSeries(queries: Queries, authority: string, list: ListHeader): Promise<Stored[]> {
  return queries.revocationList.findMany({
    where: { authority, state: "live", scopes: { equals: list.scopes } },
    orderBy: { id: "asc" },
  });
}

/** They vouch for nothing any more. What they revoked stays revoked. */
export async function retireLists(
  queries: Queries,
  where: Prisma.RevocationListWhereInput,
): Promise<void> {
  const data = { state: "past" };
  await queries.revocationList.updateMany({ where: { ...where, state: "live" }, data });
}

/** A sentence for each of the authority's CAs whose lists are not enough. */
export async function findGaps(authority: CertificateAuthority): Promise<string[]> {
  if (authority.crlUrls.length === 0) return [];
  const where = { authority: authority.name, state: "live" };
  const lists = await database().revocationList.findMany({ where });
  const complete = lists.filter(({ baseNumber }) => baseNumber === null);
  const uncovered = (authority.ocspUrls.length > 0 ? [] : readIssuers(authority))
    .filter(({ subject }) => !complete.some(({ issuer }) => issuer === subject))
    .map(({ subject }) => `No list is from “${subject}”, so what it issued cannot sign in.`);
  const waiting = lists
    .filter((it) => complete.some((base) => isAheadOf(base, it)))
    .map((it) => `A delta of “${it.issuer}” builds on list ${it.baseNumber}, which no URL gives.`);
  return [...uncovered, ...waiting];
}

function isAheadOf(complete: ListHeader, { scopes, baseNumber }: ListHeader): boolean {
  const isSameSeries = scopes.join() === complete.scopes.join();
  return isSameSeries && baseNumber !== null && BigInt(baseNumber) > BigInt(complete.number ?? -1);
}

function readIssuers({ certificate, intermediates }: CertificateAuthority): PathCertificate[] {
  return [certificate, ...intermediates].flatMap((pem) => readPathCertificates(pem));
}

function notLoaded(sentence: string): ECPAuthError {
  return new ECPAuthError("revocation_unavailable", sentence);
}
