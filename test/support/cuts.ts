// Breaks the database's connection at each statement of a change in turn. An answer of success must
// mean that all of the change is stored, and any other that none of it is.
import type { Socket } from "node:net";
import pg from "pg";
import { expect, vi } from "vitest";
import { ECPAuthError } from "../../lib/protocol/errors";
import { finishBackgroundWork } from "../../lib/server/background";
import { isDatabaseOutage } from "../../lib/server/storage/database-failure";
import { rowsOf } from "./database";

/** What a change can touch, without the times and counts that any attempt moves. */
const TABLES = {
  users: "id, password_hash, disabled_at, is_passkey_only",
  keys: "id, name, certificate, not_after, revoked_at, sponsor_id",
  sessions: "id, key_id, proved_at",
  held_files: "session_id, name",
  recovery_codes: "hash",
  reset_links: "token_hash",
  invite_links: "token_hash",
  role_grants: "*",
  activity: "id",
  receipts: "id",
  verified_identities: "*",
  issued_keys: "key_id, standing",
  certificate_authorities: "name, certificate",
};

async function readAll(): Promise<Set<string>> {
  const selects = Object.entries(TABLES).map(
    ([table, columns]) =>
      `SELECT '${table} ' || it::text AS line FROM (SELECT ${columns} FROM ${table}) it`,
  );
  const rows = await rowsOf(process.env.DATABASE_URL!, selects.join(" UNION ALL "));
  return new Set(rows.map(({ line }) => line));
}

/** How many rows came and went in each table. */
function compare(before: Set<string>, after: Set<string>) {
  const onlyIn = (one: Set<string>, other: Set<string>, sign: string) =>
    [...one].filter((line) => !other.has(line)).map((line) => sign + line.split(" ")[0]);
  return [...onlyIn(before, after, "-"), ...onlyIn(after, before, "+")].sort();
}

type Change = () => Promise<unknown>;
type Place = number | "after COMMIT" | "nowhere";

async function attempt(change: Change, place: Place) {
  const before = await readAll();
  const { query } = pg.Client.prototype;
  let [count, wasCut] = [0, false];
  const spy = vi.spyOn(pg.Client.prototype, "query").mockImplementation(function (
    this: pg.Client,
    ...args: unknown[]
  ) {
    const socket = this.connection.stream as Socket;
    const isCommit = /^COMMIT/.test(Object(args[0]).text ?? args[0]);
    const isHere = !wasCut && (place === "after COMMIT" ? isCommit : count++ === place);
    wasCut ||= isHere;
    if (isHere && place !== "after COMMIT") socket.destroy();
    else if (isHere) socket.removeAllListeners("data").once("data", () => socket.destroy());
    return Reflect.apply(query, this, args);
  } as never);

  const answer = await change().then(
    (result) => (Object(result).ok === false ? Object(result).code : "ok"),
    (error) =>
      isDatabaseOutage(error)
        ? "service_unavailable"
        : error instanceof ECPAuthError
          ? error.code
          : error,
  );
  spy.mockRestore();
  await finishBackgroundWork();
  return { wasCut, answer, stored: compare(before, await readAll()) };
}

/**
 * `prepare` makes an account for the change, and gives a function that fetches any challenge and
 * gives the change itself. That returns a guarded action's result, or throws.
 */
export async function cutEachStatement(prepare: () => Promise<() => Promise<Change>>) {
  const whole = await attempt(await (await prepare())(), "nowhere");
  expect(whole.answer).toBe("ok");
  expect(whole.stored).not.toEqual([]);

  let ready: Awaited<ReturnType<typeof prepare>> | undefined;
  async function check(place: Place) {
    await rowsOf(process.env.DATABASE_URL!, "DELETE FROM rate_limits");
    ready ??= await prepare();
    const { wasCut, answer, stored } = await attempt(await ready(), place);
    const expected = answer === "ok" ? ["ok", whole.stored] : ["service_unavailable", []];
    expect([answer, stored], `cut at ${place}`).toEqual(expected);
    if (answer === "ok") ready = undefined;
    return wasCut;
  }
  let place = 0;
  while (await check(place)) place++;
  expect(place).toBeGreaterThan(1);
  await check("after COMMIT");
}
