import { expect, test } from "vitest";
import { type EntryStatus, isNewer, listedStatus, type ListHeader } from "./revocation-status";

type List = ListHeader & { entry?: EntryStatus };

/** Its nextUpdate is its number, so a verdict shows which list governs. */
function full(number: number, entry?: EntryStatus, scopes: string[] = ["a"]): List {
  const time = new Date(number);
  return {
    scopes,
    number: String(number),
    baseNumber: null,
    thisUpdate: time,
    nextUpdate: time,
    entry,
  };
}

function delta(number: number, base: number, entry?: EntryStatus, scopes?: string[]): List {
  return { ...full(number, entry, scopes), baseNumber: String(base) };
}

test("lists are ordered by number, and failing that by date", () => {
  expect(
    isNewer({ ...full(1), number: "9007199254740993" }, { ...full(2), number: "9007199254740992" }),
  ).toBe(true);
  expect(isNewer({ ...full(9), thisUpdate: new Date(99) }, full(10))).toBe(false);
  expect(isNewer({ ...full(2), number: null }, full(1))).toBe(true);
  expect(isNewer({ ...full(2), number: "1" }, full(1))).toBe(true);
  expect(isNewer(full(1), full(1))).toBe(false);
});

test.each<[string, List[], string, number | null]>([
  ["no list", [], "good", null],
  ["another scope's list", [full(1, "revoked", ["z"])], "good", null],
  ["a revocation", [full(1, "revoked")], "revoked", 1],
  ["a hold that a newer list lifts", [full(2), full(1, "held")], "good", 2],
  ["a revocation that a newer list lacks", [full(2), full(1, "revoked")], "revoked", 2],
  ["a revocation in an overtaken delta", [full(3), delta(2, 1, "revoked")], "revoked", 3],
  ["a hold that a newer delta lacks", [full(1), delta(2, 1, "held"), delta(3, 1)], "good", 3],
  ["a hold before a delta of a later base", [full(1), delta(2, 1, "held"), delta(4, 3)], "held", 2],
  ["a hold that a newer series lifts", [full(1, "held"), full(2, undefined, ["b"])], "good", 2],
  ["a hold beside a series as old", [full(1, "held"), full(1, undefined, ["b"])], "held", 1],
  ["two series that differ", [full(1, "revoked"), full(2, "held", ["b"])], "revoked", 2],
  ["a delta that revokes", [full(1), delta(2, 1, "revoked")], "revoked", 2],
  ["a delta that is silent on a hold", [full(1, "held"), delta(2, 1)], "held", 2],
  ["a delta that lifts a hold", [full(2, "held"), delta(3, 1, "removed")], "good", 3],
  ["a delta that removes a revocation", [full(1, "revoked"), delta(2, 1, "removed")], "revoked", 2],
  ["a delta alone", [delta(2, 1)], "good", null],
  ["a revocation in a delta alone", [delta(2, 1, "revoked")], "revoked", null],
  ["a revocation in a delta of a later base", [full(1), delta(3, 2, "revoked")], "revoked", 1],
  ["a release in a delta of a later base", [full(1, "held"), delta(3, 2, "removed")], "held", 1],
  [
    "a release in another series' delta",
    [full(1, "held"), delta(2, 1, "removed", ["b"])],
    "held",
    1,
  ],
  ["a delta that a complete list overtook", [full(3), delta(2, 1, "held")], "good", 3],
  ["a delta with its base's number", [full(2, "held"), delta(2, 1, "removed")], "held", 2],
  ["a delta for a list with no number", [{ ...full(1), number: null }, delta(2, 0)], "good", 1],
])("%s", (_, lists, status, until) => {
  const currentUntil = until === null ? null : new Date(until);
  expect(listedStatus(["a", "b"], lists, ({ entry }) => entry)).toEqual({ status, currentUntil });
});
