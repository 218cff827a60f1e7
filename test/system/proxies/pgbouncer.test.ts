import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startCluster, stopCluster } from "@/scripts/database/cluster";
import { withConnection } from "@/scripts/database/connect";
import { committedMigrations, migrate } from "@/scripts/database/migrations";
import { applyMigrations } from "@/scripts/tasks/deploy";
import { signUp } from "../../support/client";
import { addDatabase, nameOf, rowsOf, startDatabase } from "../../support/database";
import {
  complaintsOf,
  testStatementLimit,
  testTimeSettings,
  tryApp,
} from "../../support/database-setups";
import "../../support/in-process";
import { testTwoInstances } from "../../support/instances";
import { startPgBouncer } from "../../support/pgbouncer";
import { startServer } from "../../support/server";

const database = await startDatabase();
const pooler = await startPgBouncer(database.url);
afterAll(async () => {
  await pooler.stop();
  await database.stop();
});

describe("two instances behind it", () => testTwoInstances(pooler.url));

async function newDatabase() {
  const direct = await addDatabase(database.url);
  return { direct, url: new URL(nameOf(direct), pooler.url).href };
}

testTimeSettings(newDatabase);
testStatementLimit(newDatabase);

test("a schema is refused until it is the role's default, and then works", async () => {
  const { direct, url } = await newDatabase();
  const DATABASE_URL = `${url}?schema=shop`;

  const start = applyMigrations(`${direct}?schema=shop`, { DATABASE_URL });
  await expect(start).rejects.toThrow("must be the role's default");
  const advice = (await complaintsOf(DATABASE_URL)).split("`")[1]!;
  await rowsOf(direct, advice);
  onTestFinished(async () => void (await rowsOf(direct, "ALTER ROLE CURRENT_USER RESET ALL")));
  const restarted = await startPgBouncer(database.url);
  onTestFinished(restarted.stop);

  await tryApp(`${new URL(nameOf(direct), restarted.url)}?schema=shop`);
  expect(await rowsOf(direct, "SELECT FROM shop.users")).toHaveLength(1);
});

test("two migrations through it take turns, and leave no lock on its connections", async () => {
  const { direct, url: pooled } = await newDatabase();

  const applied = await Promise.all([migrate(pooled), migrate(pooled)]);

  expect(applied.flat()).toHaveLength(committedMigrations().length);
  const locks = await withConnection(direct, (client) =>
    client.query("SELECT FROM pg_locks WHERE locktype = 'advisory'"),
  );
  expect(locks.rowCount).toBe(0);
});

test("an outage behind it is a 503 too, and passes", async () => {
  const server = await startServer({ databaseUrl: pooler.url });
  onTestFinished(() => server.stop());
  const { client } = await signUp(server.url);

  stopCluster(database.folder);
  const during = [await client.meStatus(), await client.meStatus()];
  startCluster(database.folder, database.port);

  expect(during).toEqual([503, 503]);
  await expect.poll(() => client.meStatus(), { timeout: 60_000, interval: 500 }).toBe(200);
});
