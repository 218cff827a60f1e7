import { once } from "node:events";
import net from "node:net";
import pg from "pg";
import { beforeEach, describe, expect, inject, onTestFinished, test } from "vitest";
import { isDatabaseOutage } from "@/lib/server/storage/database-failure";
import { readDatabaseUrl } from "@/lib/server/storage/database-url";
import { appOn } from "@/test/support/app-on";
import { addDatabase, addRole, nameOf, rowsOf } from "@/test/support/database";
import {
  complaintsOf,
  testStatementLimit,
  testTimeSettings,
  tryApp,
} from "@/test/support/database-setups";
import "@/test/support/in-process";
import { restoreReleasedSite } from "@/test/support/released-site";
import { migrate } from "./migrations";

let url: string;
beforeEach(async () => {
  url = await addDatabase(inject("templateUrl"));
});

const countUsers = async (schema: string) =>
  (await rowsOf(url, `SELECT FROM "${schema}".users`)).length;

/** Has both a start and `doctor` refuse, and gives the SQL that they advise, if any. */
async function refusal(given: string, cause: string) {
  await expect(migrate(given)).rejects.toThrow(cause);
  const complaints = await complaintsOf(given);
  expect(complaints).toContain(cause);
  return complaints.split("`")[1]!;
}

testTimeSettings(async () => ({ direct: url, url }));
testStatementLimit(async () => ({ direct: url, url }));

test("a time that cannot be read fails its query", async () => {
  const { queryRows } = await appOn(url);

  await expect(queryRows`SELECT 'infinity'::timestamp`).rejects.toThrow("unreadable time");
});

describe("the schema", () => {
  test("is found later if the database is away at first, and again after a disconnect", async () => {
    const later = `${url}_later`;
    const { database } = await appOn(later);
    await expect(database().user.count()).rejects.toSatisfy(isDatabaseOutage);
    await rowsOf(url, `CREATE DATABASE ${nameOf(later)}`);
    await migrate(later);

    expect(await database().user.count()).toBe(0);
    await database().$disconnect();
    expect(await database().user.count()).toBe(0);
  });

  test("that the URL names is used, beside another app's tables", async () => {
    await rowsOf(url, "CREATE TABLE users (); CREATE TABLE _prisma_migrations ()");
    const shop = `${url}?schema=My%20shop`;

    await migrate(shop);
    await tryApp(shop);

    expect([await countUsers("My shop"), await countUsers("public")]).toEqual([1, 0]);
    expect(await complaintsOf(shop)).toBe("");
  });

  test("of another app is not migrated", async () => {
    await rowsOf(url, "CREATE TABLE users ()");

    await refusal(url, 'another app\'s table "users"');
  });

  test("that has the role's name is used, once the role has the grant that it lacks", async () => {
    const role = await addRole(url);
    await rowsOf(url, `CREATE SCHEMA AUTHORIZATION ${role.name}`);

    await rowsOf(url, await refusal(role.url, `GRANT CREATE ON DATABASE ${nameOf(url)}`));
    await migrate(role.url);
    await tryApp(role.url);

    expect(await countUsers(role.name)).toBe(1);
  });

  test("that holds the tables stays in use when the role gets one of its own", async () => {
    const role = await addRole(url);
    await rowsOf(url, await refusal(role.url, "GRANT USAGE, CREATE ON SCHEMA public"));
    await migrate(role.url);
    await rowsOf(url, `CREATE SCHEMA AUTHORIZATION ${role.name}`);

    expect(await migrate(role.url)).toEqual([]);
    await tryApp(role.url);
    expect(await countUsers("public")).toBe(1);
  });

  test("is not left empty unasked while the accounts are in public", async () => {
    const shop = `${url}?schema=shop`;
    // Prisma's own CLI may have made empty tables there.
    await migrate(shop);
    await restoreReleasedSite(url);

    await rowsOf(url, await refusal(shop, "set schema=public"));

    expect(await migrate(shop)).toEqual([]);
  });

  test("must be the same in every URL", async () => {
    expect(await complaintsOf(`${url}?schema=shop`, { DATABASE_URL_POOLED: url })).toContain(
      "DATABASE_URL and DATABASE_URL_POOLED must name the same schema",
    );
  });
});

describe("in the URL", () => {
  test("connection_limit bounds the pool, and one is enough", async () => {
    await migrate(url);
    const { queryRows } = await tryApp(`${url}?connection_limit=1`);

    const ask = () => queryRows<[{ pid: number }]>`SELECT pg_backend_pid() AS pid`;
    const answers = await Promise.all([ask(), ask(), ask()]);

    expect(new Set(answers.map(([{ pid }]) => pid)).size).toBe(1);
  });

  test("connect_timeout bounds the wait, and 0 lifts the bound", async () => {
    const target = new URL(url);
    const slow = net.createServer((socket) => {
      socket.on("error", () => {});
      setTimeout(() => {
        const server = net.connect(Number(target.port), target.hostname).on("error", () => {});
        socket.pipe(server).pipe(socket);
      }, 1_500);
    });
    await once(slow.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void slow.close());
    const { port } = slow.address() as net.AddressInfo;
    const hasty = `${url.replace(`:${target.port}/`, `:${port}/`)}?connect_timeout=1`;
    const { queryRows } = await appOn(hasty);

    await Promise.all([
      expect(queryRows`SELECT`).rejects.toThrow("connection timeout"),
      expect(rowsOf(hasty, "SELECT")).rejects.toThrow("timeout expired"),
      expect(rowsOf(hasty.replace(/1$/, "0"), "SELECT")).resolves.toEqual([{}]),
    ]);
  });

  test("sslrootcert=system asks for a full check", () => {
    const { connectionString } = readDatabaseUrl(`${url}?sslrootcert=system&sslmode=no-verify`);

    expect(new pg.Client(connectionString).ssl).toEqual({});
  });

  test.each([
    ["?connection_limit=0", "connection_limit in the database's URL must be a whole number"],
    ["?connect_timeout=5s", "connect_timeout in the database's URL must be a whole number"],
    ["?sslmode=verify-full", "asks for TLS, which the database does not offer"],
    ["?sslrootcert=absent.pem", "sslrootcert, sslcert or sslkey cannot be read"],
    ["?password=hunter2", "may have taken a $ in the URL for a variable"],
  ])("%s is named as the cause", async (query, cause) => {
    expect(await complaintsOf(url + query)).toContain(cause);
  });

  test("a password that breaks the URL is named as the cause, and not shown", async () => {
    const complaints = await complaintsOf("postgres://app:hunter#2@127.0.0.1/app");

    expect(complaints).toContain("# as %23");
    expect(complaints).not.toContain("hunter");
  });
});
