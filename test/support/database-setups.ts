// What must hold both on a direct connection and behind a pooler.
import { expect, test } from "vitest";
import { examine } from "../../scripts/commands/doctor";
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
