import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import {
  clusterUrl,
  createCluster,
  startCluster,
  stopCluster,
} from "../../scripts/database/cluster";
import { withConnection } from "../../scripts/database/connect";
import { migrate } from "../../scripts/database/migrations";
import { freePort } from "../../scripts/launcher/ports";
import { PROJECT_ROOT } from "../../scripts/launcher/project";

export interface TestDatabase {
  url: string;
  /** With `port`, what the fault tests need to stop and start it. */
  folder: string;
  port: number;
  stop(): Promise<void>;
}

/** A migrated PostgreSQL in a temporary folder, which `stop` deletes. It reads no setting. */
export async function startDatabase(): Promise<TestDatabase> {
  const folder = mkdtempSync(path.join(tmpdir(), "ecp-test-database-"));
  const password = randomBytes(16).toString("hex");
  const reaper = spawn(process.execPath, ["--import=tsx", "scripts/runner/reaper.ts", folder], {
    cwd: PROJECT_ROOT,
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  reaper.unref();

  createCluster(folder, password, ["--no-sync", "--set=fsync=off"]);
  const port = await freePort();
  startCluster(folder, port);
  const url = clusterUrl(port, password);
  await migrate(url);
  return {
    url,
    folder,
    port,
    async stop() {
      stopCluster(folder);
      rmSync(folder, { recursive: true, force: true });
      reaper.kill();
    },
  };
}

/** The server that a run of the tests shares. Its own database is only ever copied. */
export async function joinSharedServer(): Promise<Pick<TestDatabase, "url" | "stop">> {
  const url = process.env.DATABASE_TEST_TEMPLATE;
  if (url) return { url, stop: async () => {} };
  const server = await startDatabase();
  process.env.DATABASE_TEST_TEMPLATE = server.url;
  return {
    url: server.url,
    async stop() {
      delete process.env.DATABASE_TEST_TEMPLATE;
      await server.stop();
    },
  };
}

/** A migrated database, for a test that neither stops its server nor changes its settings. */
export async function createDatabase(): Promise<Pick<TestDatabase, "url" | "stop">> {
  const template = process.env.DATABASE_TEST_TEMPLATE;
  if (!template) return startDatabase();
  return { url: await addDatabase(template, "postgres"), stop: async () => {} };
}

/** Another database on the same server: empty, or a copy of one that nobody is connected to. */
export async function addDatabase(serverUrl: string, template = "template0"): Promise<string> {
  const name = `test_${randomBytes(8).toString("hex")}`;
  await withConnection(new URL("template1", serverUrl).href, (client) =>
    client.query(`CREATE DATABASE ${name} TEMPLATE ${template}`),
  );
  return new URL(name, serverUrl).href;
}

export const nameOf = (url: string) => new URL(url).pathname.slice(1);

export async function rowsOf(url: string, sql: string) {
  return (await withConnection(url, (client) => client.query(sql))).rows;
}

/** The URL of a new role that may only connect, and the role's name. */
export async function addRole(url: string): Promise<{ name: string; url: string }> {
  const name = `role_${randomBytes(8).toString("hex")}`;
  await rowsOf(url, `CREATE ROLE ${name} LOGIN PASSWORD '${new URL(url).password}'`);
  return { name, url: Object.assign(new URL(url), { username: name }).href };
}
