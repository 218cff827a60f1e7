import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { startCluster, stopCluster } from "@/scripts/database/cluster";
import { withConnection } from "@/scripts/database/connect";
import { startDatabase } from "@/test/support/database";
import { database, queryRows } from "./database";
import { isDatabaseOutage } from "./storage/database-failure";

// A server of this file's own, since it gets stopped.
const server = await startDatabase();
process.env.DATABASE_URL = server.url;
afterAll(async () => {
  await database().$disconnect();
  await server.stop();
});

const failureOf = (work: PromiseLike<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error: unknown) => error,
  );

test("a statement that the database refuses is no outage, whatever its text", async () => {
  const error = await failureOf(database().$queryRaw`SELECT 'Query read timeout 57P01'::int`);

  expect(isDatabaseOutage(error)).toBe(false);
  expect(isDatabaseOutage(await failureOf(queryRows`SELECT '57P01'::int`))).toBe(false);
  expect(isDatabaseOutage(new TypeError("timeout is not a function"))).toBe(false);
});

test("every kind of query reports a stopped database as an outage, and later recovers", async () => {
  const inTransaction = await failureOf(
    database().$transaction(async (queries) => {
      await queries.user.count();
      stopCluster(server.folder);
      await queries.user.count();
    }),
  );
  const errors = [
    inTransaction,
    await failureOf(queryRows`SELECT 1`),
    await failureOf(database().user.count()),
    await failureOf(database().$queryRaw`SELECT 1`),
    await failureOf(database().$transaction([database().user.count()])),
    await failureOf(database().$transaction((queries) => queries.user.count())),
  ];
  startCluster(server.folder, server.port);

  expect(errors.filter((error) => !isDatabaseOutage(error))).toEqual([]);
  expect(await database().user.count()).toBe(0);
});

test("queryRows and Prisma agree on a time, in any time zone", async () => {
  vi.stubEnv("TZ", "Asia/Kolkata");
  onTestFinished(() => void vi.unstubAllEnvs());
  const expiresAt = new Date("2027-03-04T05:06:07.080Z");
  expect(expiresAt.getHours()).toBe(10);
  await database().rateLimit.create({ data: { bucket: "a", count: 1, expiresAt } });

  const rows = await queryRows`SELECT expires_at FROM rate_limits WHERE expires_at = ${expiresAt}`;

  expect(rows).toEqual([{ expires_at: expiresAt }]);
});

test("a write that follows a transaction that hung is committed", async () => {
  await withConnection(server.url, async (other) => {
    await other.query("SELECT pg_advisory_lock(1)");
    const hung = database().$transaction((it) => it.$executeRaw`SELECT pg_advisory_xact_lock(1)`);
    expect(isDatabaseOutage(await failureOf(hung))).toBe(true);
    await other.query("SELECT pg_advisory_unlock(1)");

    await database().nonce.create({ data: { id: 1, value: "", expiresAt: new Date() } });

    expect((await other.query("SELECT FROM nonces")).rowCount).toBe(1);
  });
});
