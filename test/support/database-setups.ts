// What must hold both on a direct connection and behind a pooler.
import { expect, onTestFinished, test, vi } from "vitest";
import { examine } from "../../scripts/commands/doctor";
import { isDatabaseOutage } from "../../lib/server/storage/database-failure";
import { withConnection } from "../../scripts/database/connect";
import { migrate } from "../../scripts/database/migrations";
import { appOn } from "./app-on";
import { nameOf, rowsOf } from "./database";

/** What `doctor` has against this URL. */
export async function complaintsOf(DATABASE_URL: string, others = {}) {
  const AUTH_SECRET = "Zq3vN8xK1mB7cR5tY2wL9hD4fJ6gP0sA";
  const findings = await examine({ DATABASE_URL, AUTH_SECRET, ...others });
  return findings.flatMap(([verdict, , sentence]) => (verdict === "ok" ? [] : sentence)).join("\n");
}

/** Registers and signs in, which takes Prisma's client, its raw SQL and `queryRows`. */
export async function tryApp(url: string) {
  const app = await appOn(url);
  expect(await app.isLive(await app.signIn(await app.createUser()))).toBe(true);
  return app;
}

export function testTimeSettings(newDatabase: () => Promise<{ direct: string; url: string }>) {
  test.each([
    ["SQL, DMY", "Asia/Kathmandu"],
    ["Postgres, MDY", "America/Los_Angeles"],
  ])("times are right under DateStyle %s in %s", async (style, zone) => {
    const { direct, url } = await newDatabase();
    const alter = `ALTER DATABASE ${nameOf(direct)} SET`;
    await rowsOf(direct, `${alter} DateStyle = '${style}'; ${alter} TimeZone = '${zone}'`);
    await migrate(url);
    const { database, queryRows } = await tryApp(url);
    const time = new Date("2027-03-04T05:06:07.080Z");
    await database().rateLimit.create({ data: { bucket: "a", count: 1, expiresAt: time } });

    const read = () => [
      database().rateLimit.findMany({ where: { bucket: "a" }, select: { expiresAt: true } }),
      queryRows`SELECT expires_at AS "expiresAt" FROM rate_limits WHERE bucket = 'a'`,
      database().$queryRaw`SELECT '2027-03-04 05:06:07.08Z'::timestamptz AS "expiresAt"`,
      database().$queryRaw`SELECT ${time}::timestamptz AT TIME ZONE 'UTC' AS "expiresAt"`,
    ];
    // More at once than a pooler has connections.
    const answers = await Promise.all([...read(), ...read(), ...read()]);

    expect(answers).toEqual(Array(12).fill([{ expiresAt: time }]));
    expect(await complaintsOf(url)).toBe("");
  });
}

export function testStatementLimit(newDatabase: () => Promise<{ direct: string; url: string }>) {
  async function startApp(seconds: string, query = "") {
    const { direct, url } = await newDatabase();
    await migrate(direct);
    await rowsOf(direct, "CREATE TABLE orders ()");
    vi.stubEnv("ECP_STATEMENT_SECONDS", seconds);
    onTestFinished(() => void vi.stubEnv("ECP_STATEMENT_SECONDS", ""));
    const running = `SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND state = 'active' AND pid <> pg_backend_pid()`;
    return { ...(await appOn(url + query)), direct, listRunning: () => rowsOf(direct, running) };
  }

  test("a statement over the limit is ended, and commits nothing", async () => {
    const { database, queryRows, direct, listRunning } = await startApp("1");
    const attempts = [
      queryRows`INSERT INTO orders SELECT FROM pg_sleep(5)`,
      database().$executeRaw`INSERT INTO orders SELECT FROM pg_sleep(5)`,
      database().$transaction((it) => it.$executeRaw`INSERT INTO orders SELECT FROM pg_sleep(5)`),
    ];
    await Promise.all(attempts.map((it) => expect(it).rejects.toSatisfy(isDatabaseOutage)));
    await expect.poll(listRunning, { timeout: 10_000 }).toEqual([]);
    expect(await rowsOf(direct, "SELECT FROM orders")).toEqual([]);
    expect(await database().user.count()).toBe(0);
  });

  test("an app can raise the limit, and no other client gets it", async () => {
    const { database } = await startApp("1", "?query_timeout=20000");
    await database().$transaction(
      (it) => it.$executeRaw`INSERT INTO orders SELECT FROM pg_sleep(3.2)`,
    );
    const ask = () => rowsOf(process.env.DATABASE_URL!, "SHOW statement_timeout");
    expect((await Promise.all([ask(), ask(), ask()])).flat()).toEqual(
      Array(3).fill({ statement_timeout: "0" }),
    );
  });

  test("sign-ins that a lock holds up leave no statement behind, and nobody signed in", async () => {
    const { createUser, signIn, direct, listRunning } = await startApp("1", "?connection_limit=3");
    const user = await createUser();
    await withConnection(direct, async (migration) => {
      await migration.query("BEGIN; LOCK TABLE sessions");
      const attempts = Array.from({ length: 6 }, () => signIn(user));
      await Promise.all(attempts.map((it) => expect(it).rejects.toSatisfy(isDatabaseOutage)));
      expect(await listRunning()).toEqual([]);
      await migration.query("COMMIT");
    });
    expect(await rowsOf(direct, "SELECT FROM activity WHERE type = 'signed_in'")).toEqual([]);
  });
}
