import { beforeAll, expect, test } from "vitest";
import { translate } from "@/lib/protocol/phrase";
import { addNewKey, at, createUser, outcome, signIn } from "@/test/support/in-process";
import { database } from "../database";
import { revokeKey } from "../keys/keys";
import { searchUsers, type UserFilter } from "./directory";
import { findUserDetails } from "./user-details";

const search = (filter: UserFilter, page = 1, now = new Date()) => searchUsers(filter, page, now);
const names = async (filter: UserFilter) => (await search(filter)).items.map((it) => it.username);

beforeAll(async () => {
  await database().$executeRaw`
    INSERT INTO users (username, folded_username, password_hash)
    SELECT name, name, '!' FROM generate_series(10, 54) n, concat('many', n) name`;
  await database().$executeRaw`
    INSERT INTO role_grants SELECT id, 'editor' FROM users WHERE username LIKE 'many2%'`;
});

test("the list has a count and pages", async () => {
  const pages = await Promise.all([1, 2, 3, 4].map((page) => search({ name: "many" }, page)));
  expect(pages.map(({ count, items, hasMore }) => [count, items.length, hasMore])).toEqual([
    [45, 20, true],
    [45, 20, true],
    [45, 5, false],
    [45, 0, false],
  ]);
  expect(new Set(pages.flatMap(({ items }) => items.map(({ id }) => id))).size).toBe(45);
  expect((await search({ role: "editor", state: "no_key" })).count).toBe(10);
  expect((await search({ role: "editor", state: "active" })).count).toBe(0);
});

test("it finds people by a part of their identifier or name, in any case, and the exact name first", async () => {
  const { id } = await createUser("aaa_any");
  await createUser("any");
  await database()
    .$executeRaw`INSERT INTO verified_identities VALUES ('staff', 'PNOUA-3.8', ${id}::uuid)`;
  await database().$executeRaw`
    INSERT INTO issued_keys SELECT id, 'staff', 'PNOUA-3.8', 'Олена (Ґудзь)', '', '[]', 'revoked', now()
    FROM keys WHERE user_id = ${id}::uuid`;
  for (const name of ["pnoua-3.", "ОЛЕНА (ґ", "A_A"])
    expect(await names({ name })).toEqual(["aaa_any"]);
  for (const name of [".*", "[", "\\", "ß?", "%"]) expect(await names({ name })).toEqual([]);
  expect((await names({ name: "ANY" })).slice(0, 2)).toEqual(["any", "aaa_any"]);
  expect((await search({ state: "revoked" })).items).toMatchObject([
    {
      state: "revoked",
      identities: [{ authority: "staff", id: "PNOUA-3.8", name: "Олена (Ґудзь)" }],
    },
  ]);
});

test("a user's details have each key's standing with its reason, the sessions and the lock", async () => {
  const user = await createUser();
  await revokeKey(user.session, (await addNewKey(user.session)).id);
  for (let guess = 0; guess < 5; guess++)
    await outcome(signIn({ ...user, password: "a wrong guess" }));

  const details = (await findUserDetails(user.id, new Date()))!;
  expect(details).toMatchObject({ summary: { state: "locked" }, failedAttempts: 5, devices: [{}] });
  expect(+details.lockedUntil!).toBeGreaterThan(Date.now());
  expect(await names({ state: "locked" })).toEqual([user.username]);

  const later = (await findUserDetails(user.id, at(400 * 86_400).now))!;
  expect(later).toMatchObject({ summary: { state: "expired" }, lockedUntil: null, devices: [] });
  expect(
    later.keys.map(({ standing, reason }) => `${standing}: ${translate(reason!)}`).sort(),
  ).toEqual([
    expect.stringMatching(/^expired: This key's certificate expired on/),
    expect.stringMatching(/^revoked: It was revoked or replaced on this account/),
  ]);
});
