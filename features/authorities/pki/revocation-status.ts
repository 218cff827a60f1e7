// What verified lists say of one certificate. It may run during a sign-in, so it imports no parser.

export type EntryStatus = "revoked" | "held" | "removed";

export interface Entry {
  status: EntryStatus;
  /** Set if the reason says that a key has leaked: the certificate's own, or a CA's. */
  compromise?: "key" | "CA";
}

const SEVERITIES = ["removed", "held", "revoked", "CA", "key"];
/** By reason code (RFC 5280, 5.3.1). Any other is a plain revocation. */
const ENTRIES: Partial<Record<string, Entry>> = {
  1: { status: "revoked", compromise: "key" },
  2: { status: "revoked", compromise: "CA" },
  6: { status: "held" },
  8: { status: "removed" },
};

export function entryFor(reason: bigint | undefined): Entry {
  return ENTRIES[String(reason)] ?? { status: "revoked" };
}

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

type Dated = Pick<ListHeader, "scopes" | "number" | "thisUpdate">;

/** What one source said of a certificate at one time. What is not "good" or "held" is a revocation. */
export type Word = Dated & { status: string };

export interface ListedStatus {
  status: "good" | "revoked" | "held";
  /** Null if no complete list covers the certificate. "good" counts only before this time. */
  currentUntil: Date | null;
}

export function isNewer(a: Dated, b: Dated): boolean {
  if (a.number === null || b.number === null || a.number === b.number) {
    return a.thisUpdate > b.thisUpdate;
  }
  return BigInt(a.number) > BigInt(b.number);
}

export function covers(list: { scopes: string[] }, scopes: string[]): boolean {
  return list.scopes.some((scope) => scopes.includes(scope));
}

/**
 * A revocation counts at any age and from any source. A hold counts until a later word clears the
 * certificate. `others` are words that these lists do not hold, such as a responder's.
 */
export function listedStatus<L extends ListHeader>(
  scopes: string[],
  lists: L[],
  entryIn: (list: L) => EntryStatus | undefined,
  others: Word[] = [],
): ListedStatus {
  const covering = oldestFirst(lists.filter((list) => covers(list, scopes)));
  // Only a complete list, with its delta if there is one, can say that a certificate is good.
  const current = covering
    .filter((list) => list.baseNumber === null)
    .filter((list, index, all) => !all.slice(index + 1).some((it) => isSameSeries(it, list)))
    .map((complete) => {
      const last = covering.findLast((it) => addsTo(complete, it)) ?? complete;
      const entry = entryIn(last) ?? entryIn(complete) ?? "removed";
      return { ...last, status: entry === "removed" ? "good" : entry };
    });
  const words = [
    ...covering.map((list) => ({ ...list, status: entryIn(list) ?? "removed" })),
    ...current,
    ...others,
  ].filter(({ status }) => status !== "removed");

  const isLifted = (hold: Word): boolean =>
    words.some((word) => word.status === "good" && isLater(word, hold));
  const isHeld = words.some((word) => word.status === "held" && !isLifted(word));
  const isRevoked = words.some(({ status }) => status !== "good" && status !== "held");
  const ends = current.map(({ nextUpdate }) => +nextUpdate);
  return {
    status: isRevoked ? "revoked" : isHeld ? "held" : "good",
    currentUntil: ends.length > 0 ? new Date(Math.max(...ends)) : null,
  };
}

/**
 * The lists of one series that can never again say that a certificate is good. Of two that are
 * equally new, that is the first.
 */
export function findSuperseded<L extends ListHeader>(series: L[]): L[] {
  const lists = oldestFirst(series);
  const have = BigInt(lists.findLast((it) => it.baseNumber === null)?.number ?? -1);
  // A delta may come before the complete list that it builds on, and then waits for it.
  const roleOf = ({ baseNumber }: L): string =>
    baseNumber === null ? "complete" : BigInt(baseNumber) <= have ? "delta" : baseNumber;
  return lists.filter((list) => lists.findLast((it) => roleOf(it) === roleOf(list)) !== list);
}

/** Of two entries for one certificate, the one with the higher number counts. */
export function severityOf({ status, compromise }: Entry): number {
  return SEVERITIES.indexOf(compromise ?? status);
}

function oldestFirst<L extends ListHeader>(lists: L[]): L[] {
  return lists.toSorted((a, b) => Number(isNewer(a, b)) - Number(isNewer(b, a)));
}

function isSameSeries(a: Dated, b: Dated): boolean {
  return a.scopes.join() === b.scopes.join();
}

/** Numbers can be compared only within a series. */
function isLater(a: Dated, b: Dated): boolean {
  return isSameSeries(a, b) ? isNewer(a, b) : a.thisUpdate > b.thisUpdate;
}

/** RFC 5280, 5.2.4, (c) and (d). */
function addsTo(complete: ListHeader, delta: ListHeader): boolean {
  const { number } = complete;
  if (!isSameSeries(complete, delta)) return false;
  if (number === null || delta.number === null || delta.baseNumber === null) return false;
  return BigInt(delta.baseNumber) <= BigInt(number) && BigInt(number) < BigInt(delta.number);
}
