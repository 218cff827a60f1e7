// CRLs: fetching, and storing each beside the last good one until it is whole.
import "server-only";
import { readPathCertificates, type PathCertificate } from "@/lib/keys/pki/path-certificate";
import { readRevocationList, type RevocationList } from "@/lib/keys/pki/revocation-list";
import { isNewer, type ListHeader } from "@/lib/keys/pki/revocation-status";
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import { database, queryRows, type Queries } from "../database";
import type { CertificateAuthority, Prisma } from "../generated/client";
import { fetchBytes } from "./fetch-bytes";
import { lockAuthority, updateAllStandings } from "./standing";

const LIMITS = { maxBytes: 150_000_000, seconds: 120 };
/** Small, so that each statement ends within the query timeout, and requests get their turn. */
const BATCH_ENTRIES = 10_000;
const ABANDONED_AFTER_SECONDS = 60 * 60;

type Header = ListHeader & { sizeBytes: number };
type Stored = Header & { id: number };

/** Loads the list at a URL, unless the stored one is as new. Gives the one that stands. */
export async function loadList(
  authority: CertificateAuthority,
  url: string,
  now: Date,
): Promise<Stored> {
  const { name } = authority;
  // In a scope of its own, so that a PEM file's text is freed once it is decoded.
  const list = await fetchBytes(url, LIMITS).then(async (file) => ({
    ...(await readRevocationList(file, readIssuers(authority), now)),
    sizeBytes: file.length,
  }));
  const { issuer, scopes, number, baseNumber, thisUpdate, nextUpdate, sizeBytes } = list;
  const header = { scopes, number, baseNumber, thisUpdate, nextUpdate, sizeBytes };

  const stored = await findLive(database(), name, header);
  if (stored && !replaces(header, stored)) {
    if (isNewer(stored, header)) throw notLoaded("It is older than the stored list.");
    return stored;
  }

  const { id } = await database().revocationList.create({
    data: { ...header, issuer, authority: name, state: "loading", createdAt: now },
  });
  try {
    const live = await goLive(name, { ...header, id }, await storeEntries(id, list));
    // At once, as the next URL may hang for longer than this process has.
    await updateAllStandings(name, now);
    return live;
  } finally {
    await markDead(database(), { id, state: "loading" });
  }
}

/** A list that no URL gives any more would run out, and then count as a failure for ever. */
export function dropOtherLists(authority: string, kept: number[], now: Date): Promise<void> {
  const others = { authority, state: "live", id: { notIn: kept }, createdAt: { lte: now } };
  return markDead(database(), others);
}

/** A sentence for each of the authority's CAs whose certificates nothing would ever speak for. */
export async function findGaps(authority: CertificateAuthority): Promise<string[]> {
  if (authority.crlUrls.length === 0 || authority.ocspUrls.length > 0) return [];
  const where = { authority: authority.name, state: "live", baseNumber: null };
  const lists = await database().revocationList.findMany({ where });
  return readIssuers(authority)
    .filter(({ subject }) => !lists.some(({ issuer }) => issuer === subject))
    .map(({ subject }) => `No list is from “${subject}”, so what it issued cannot sign in.`);
}

function readIssuers({ certificate, intermediates }: CertificateAuthority): PathCertificate[] {
  return [certificate, ...intermediates].flatMap((pem) => readPathCertificates(pem));
}

/** Two lists of one second, with no numbers, differ only in what has been added. */
function replaces(list: Header, stored: Header): boolean {
  return isNewer(list, stored) || (!isNewer(stored, list) && list.sizeBytes > stored.sizeBytes);
}

/** The stored list of the same series, whichever URL it came from. */
function findLive(
  queries: Queries,
  authority: string,
  { scopes, baseNumber }: Header,
): Promise<Stored | null> {
  const series = {
    scopes: { equals: scopes },
    baseNumber: baseNumber === null ? null : { not: null },
  };
  return queries.revocationList.findFirst({
    where: { authority, state: "live", ...series },
  });
}

async function storeEntries(id: number, list: RevocationList): Promise<number> {
  let count = 0;
  let batch: { serials: string[]; statuses: string[] } = { serials: [], statuses: [] };
  async function flush(): Promise<void> {
    // As two strings and not through Prisma, whose copies of them would fill the heap.
    const [{ added }] = await queryRows<[{ added: number }]>`
      WITH added AS (
        INSERT INTO revocation_entries (list_id, serial, status)
        SELECT ${id}, * FROM unnest(
          string_to_array(${batch.serials.join()}, ','), string_to_array(${batch.statuses.join()}, ','))
        ON CONFLICT DO NOTHING RETURNING 1)
      SELECT count(*)::int AS added FROM added`;
    count += added;
    batch = { serials: [], statuses: [] };
  }
  for (const { serial, status } of list.entries()) {
    batch.serials.push(serial);
    if (batch.statuses.push(status) === BATCH_ENTRIES) await flush();
  }
  await flush();
  return count;
}

function goLive(name: string, list: Stored, entryCount: number): Promise<Stored> {
  return database().$transaction(async (queries) => {
    await lockAuthority(queries, name);
    // Another instance may have loaded this list, or a newer one, meanwhile.
    const stored = await findLive(queries, name, list);
    if (stored && !replaces(list, stored)) return stored;
    const { count } = await queries.revocationList.updateMany({
      where: { id: list.id, state: "loading" },
      data: { state: "live", entryCount },
    });
    if (count === 0) throw notLoaded("Its load took so long that it was given up.");
    if (stored) await markDead(queries, { id: stored.id });
    return list;
  });
}

async function markDead(queries: Queries, where: Prisma.RevocationListWhereInput): Promise<void> {
  await queries.revocationList.updateMany({ where, data: { state: "dead" } });
}

/** Deletes the lists that were replaced, and those whose load was interrupted. */
export async function deleteDeadLists(now: Date): Promise<void> {
  const createdAt = { lt: addSeconds(now, -ABANDONED_AFTER_SECONDS) };
  await markDead(database(), { state: "loading", createdAt });
  for (const { id } of await database().revocationList.findMany({ where: { state: "dead" } })) {
    for (let after: string | null = ""; after !== null;) {
      [{ after }] = await database().$queryRaw<[{ after: string | null }]>`
        WITH deleted AS (
          DELETE FROM revocation_entries WHERE ctid = ANY(ARRAY(
            SELECT ctid FROM revocation_entries WHERE list_id = ${id} AND serial > ${after}
            ORDER BY serial LIMIT ${BATCH_ENTRIES}))
          RETURNING serial)
        SELECT max(serial) AS after FROM deleted`;
    }
    await database().revocationList.deleteMany({ where: { id } });
  }
}

function notLoaded(sentence: string): ECPAuthError {
  return new ECPAuthError("revocation_unavailable", sentence);
}
