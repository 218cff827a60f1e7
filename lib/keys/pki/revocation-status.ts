// What verified lists say of one certificate. It may run during a sign-in, so it imports no parser.

export type EntryStatus = "revoked" | "held" | "removed";

export interface ListHeader {
  /** Sorted. Lists with equal scopes are one series of complete lists, and one of deltas. */
  scopes: string[];
  /** In decimal. */
  number: string | null;
  /** Set on a delta: the oldest complete list that it adds to. */
  baseNumber: string | null;
  thisUpdate: Date;
  nextUpdate: Date;
}

export interface ListedStatus {
  status: "good" | "revoked" | "held";
  /** Null if no complete list covers the certificate. "good" counts only before this time. */
  currentUntil: Date | null;
}

export function isNewer(a: ListHeader, b: ListHeader): boolean {
  if (a.number === null || b.number === null || a.number === b.number) {
    return a.thisUpdate > b.thisUpdate;
  }
  return BigInt(a.number) > BigInt(b.number);
}

/** The worst that any series says, whether or not its lists are still current. */
export function listedStatus<L extends ListHeader>(
  scopes: string[],
  lists: L[],
  entryIn: (list: L) => EntryStatus | undefined,
): ListedStatus {
  const covering = lists
    .filter((list) => list.scopes.some((scope) => scopes.includes(scope)))
    .sort((a, b) => Number(isNewer(a, b)) - Number(isNewer(b, a)));
  const verdicts = [...new Set(covering.map((list) => list.scopes.join()))].map((series) =>
    seriesStatus(
      covering.filter((list) => list.scopes.join() === series),
      entryIn,
    ),
  );
  const says = (status: string): boolean => verdicts.some((verdict) => verdict.status === status);
  const ends = verdicts.flatMap(({ currentUntil }) => currentUntil?.getTime() ?? []);
  return {
    status: says("revoked") ? "revoked" : says("held") ? "held" : "good",
    currentUntil: ends.length > 0 ? new Date(Math.max(...ends)) : null,
  };
}

function seriesStatus<L extends ListHeader>(
  oldestFirst: L[],
  entryIn: (list: L) => EntryStatus | undefined,
): ListedStatus {
  const complete = oldestFirst.findLast((list) => list.baseNumber === null);
  let entry = complete && entryIn(complete);
  let currentUntil = complete?.nextUpdate ?? null;
  for (const delta of oldestFirst) {
    if (delta.baseNumber === null || (complete && isNewer(complete, delta))) continue;
    const applies = complete !== undefined && addsTo(complete, delta);
    if (applies) currentUntil = delta.nextUpdate;
    // A delta may lift a hold, if we have its base. It never undoes a revocation.
    const change = entryIn(delta);
    if (change && entry !== "revoked" && (applies || change !== "removed")) entry = change;
  }
  return { status: entry === undefined || entry === "removed" ? "good" : entry, currentUntil };
}

/** RFC 5280, 5.2.4, (c) and (d). */
function addsTo({ number }: ListHeader, delta: ListHeader): boolean {
  if (number === null || delta.number === null || delta.baseNumber === null) return false;
  return BigInt(delta.baseNumber) <= BigInt(number) && BigInt(number) < BigInt(delta.number);
}
