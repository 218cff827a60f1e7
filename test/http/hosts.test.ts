// What a host, or a neighbour on the same domain, can do to a running site.
import { expect, onTestFinished, test } from "vitest";
import { signUp, Client, type TestUser } from "../support/client";
import { nameOf, rowsOf } from "../support/database";
import { complaintsOf } from "../support/database-setups";
import { callAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite();
const stranger = new Client(site.url);
const NAME = "authjs.session-token";

/** A client whose browser also sends these cookies, before or after the site's own. */
function withNeighbour({ client }: TestUser, cookies: string, isFirst: boolean) {
  const own = client.copy();
  const header = () => Reflect.get(Client.prototype, "cookie", own);
  const get = () => (isFirst ? `${cookies}; ${header()}` : `${header()}; ${cookies}`);
  return Object.defineProperty(own, "cookie", { get });
}

const NEIGHBOURS = {
  "an encrypted token": `${NAME}=eyJhbGciOiJkaXIifQ..a.b.c; authjs.csrf-token=abc%7Cdef`,
  "a token in chunks": `${NAME}.0=eyJhbGci; ${NAME}.1=OiJkaXIifQ`,
  "a token like ours": `${NAME}=${"A".repeat(43)}`,
};

test.each(
  Object.keys(NEIGHBOURS).flatMap((it) => [
    [it, "first"],
    [it, "last"],
  ]),
)(
  "beside another app's cookie with %s that comes %s, ours is found and ended",
  async (kind, place) => {
    const user = await signUp(site.url);
    const client = withNeighbour(
      user,
      NEIGHBOURS[kind as keyof typeof NEIGHBOURS],
      place === "first",
    );
    expect(await client.signIn(user)).toBe("ok");
    expect((await callAction(client, "endOtherSessionsAction")).ok).toBe(true);
    expect([await client.meStatus(), await verdict(client.fetch("/account"))]).toEqual([
      200,
      "200",
    ]);
    expect((await (await client.fetch("/api/auth/session")).json()).user.id).toBe(user.id);

    await client.postToAuth("signout");
    expect(await site.sql("SELECT FROM sessions WHERE user_id = $1", user.id)).toEqual([]);
  },
);

test("of two sessions in one browser neither counts, and a sign-in ends both", async () => {
  const [user, planter] = [await signUp(site.url), await signUp(site.url)];
  const client = withNeighbour(user, planter.client.cookie, true);
  expect(await client.meStatus()).toBe(401);
  expect(await client.signIn(user)).toBe("ok");
  expect(await (await client.fetch("/api/me")).json()).toMatchObject({ id: user.id });
  expect([await planter.client.meStatus(), await user.client.meStatus()]).toEqual([401, 401]);
});

test("the way back keeps a link's spelling, and is cut only where no proxy would pass it", async () => {
  async function wayBack(path: string) {
    const location = (await stranger.fetch(path)).headers.get("location")!;
    return new URL(location.split(", ")[0]!, site.url).searchParams.get("next");
  }
  for (const path of ["/account?flag&a=%20+%zz&b=%E0", `/account?q=${"x".repeat(6000)}`]) {
    expect(await wayBack(path)).toBe(path);
  }
  expect(await wayBack(`/account?q=${"/".repeat(6000)}`)).toBe("/account");
});

test("health needs each migration of the build, and minds no later one", async () => {
  const health = async () => (await stranger.fetch("/api/health")).json();
  const last = "migration_name = (SELECT max(migration_name) FROM _prisma_migrations)";
  await site.sql(`UPDATE _prisma_migrations SET rolled_back_at = now() WHERE ${last}`);
  expect(await health()).toEqual({
    code: "service_unavailable",
    error: expect.stringContaining("migration"),
  });
  await site.sql("UPDATE _prisma_migrations SET rolled_back_at = NULL");

  await site.sql("ALTER TABLE _prisma_migrations RENAME TO history");
  expect([
    await verdict(stranger.fetch("/api/health")),
    await verdict(stranger.fetch("/api/live")),
  ]).toEqual(["503 service_unavailable", "200"]);
  await site.sql("ALTER TABLE history RENAME TO _prisma_migrations");

  await site.sql(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('', '', '3000_later')",
  );
  onTestFinished(async () => void (await site.sql("DELETE FROM _prisma_migrations WHERE id = ''")));
  expect(await health()).toEqual({ status: "ok" });
});

test("a database that only reads is a 503, doctor names it, and service resumes by itself", async () => {
  const name = nameOf(site.databaseUrl);
  const alter = (change: string) => rowsOf(new URL("template1", site.databaseUrl).href, change);
  await alter(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await alter(
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
  );

  await expect
    .poll(async () => (await (await stranger.fetch("/api/health")).json()).error)
    .toBe("The database only reads.");
  expect(await verdict(stranger.fetch("/ecp/challenge/"))).toBe("503 service_unavailable");
  expect(await verdict(stranger.postJson("/ecp/reset/check/", { token: "a" }))).toBe(
    "503 service_unavailable",
  );
  expect(await complaintsOf(site.databaseUrl)).toContain("DATABASE_URL is read-only");

  await alter(`ALTER DATABASE ${name} RESET ALL`);
  await expect.poll(() => verdict(stranger.fetch("/api/health"))).toBe("200");
  await signUp(site.url);
});
