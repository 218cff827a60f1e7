import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { projectPath, SetupError } from "../launcher/project";
import { applyMigration } from "./apply-migration";
import { checkSchema } from "./check-schema";
import { withConnection, type Connection } from "./connect";

const PRISMA_LOCK = 72707369;

const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id                  VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum            VARCHAR(64) NOT NULL,
    finished_at         TIMESTAMPTZ,
    migration_name      VARCHAR(255) NOT NULL,
    logs                TEXT,
    rolled_back_at      TIMESTAMPTZ,
    started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

export interface Migration {
  name: string;
  sql: string;
}

export function committedMigrations(): Migration[] {
  const folder = projectPath("prisma/migrations");
  return readdirSync(folder)
    .sort()
    .map((name) => ({ name, file: path.join(folder, name, "migration.sql") }))
    .filter(({ file }) => existsSync(file))
    .map(({ name, file }) => ({ name, sql: readFileSync(file, "utf8") }));
}

/** Only reads. Throws if a migration is half done. */
export async function pendingMigrations(
  client: pg.Client,
  migrations = committedMigrations(),
): Promise<Migration[]> {
  const history = await client.query(
    "SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = '_prisma_migrations'",
  );
  if (history.rowCount === 0) return migrations;

  const { rows } = await client.query<{ name: string; finished: boolean }>(`
    SELECT migration_name AS name, finished_at IS NOT NULL AS finished
    FROM _prisma_migrations WHERE rolled_back_at IS NULL`);
  const failed = rows.find((row) => !row.finished);
  if (failed) {
    throw new SetupError(
      `The migration ${failed.name} did not finish. Unless it is still running, undo what it did and run \`npm run prisma -- migrate resolve --rolled-back ${failed.name}\`.`,
    );
  }
  return migrations.filter(({ name }) => !rows.some((row) => row.name === name));
}

/**
 * Applies what is pending, whatever its date, and returns the names. `deploy` gets the first go,
 * and gives its complaint if it has one; what it leaves untouched is applied here.
 */
export async function migrate(
  url: string,
  migrations = committedMigrations(),
  deploy?: (client: Connection) => Promise<string | undefined>,
): Promise<string[]> {
  return withLock(url, async (client) => {
    const pending = await pendingMigrations(client, migrations);
    await checkSchema(client, pending);
    if (pending.length === 0) return [];
    const readOnly = await client.query(
      "SELECT WHERE current_setting('transaction_read_only') = 'on'",
    );
    if (readOnly.rowCount)
      throw new SetupError("The database is read-only, and lacks a migration.");
    const schema = await client.query("SELECT WHERE current_schema() IS NOT NULL");
    if (!schema.rowCount) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(client.schema)}`);
    // Without this table, Prisma refuses a schema that holds any other.
    await client.query(CREATE_HISTORY);

    const complaint = await deploy?.(client);
    const left = await pendingMigrations(client, migrations).catch((error: Error) => {
      throw complaint ? new SetupError(`${complaint}\n\n${error.message}`) : error;
    });
    for (const migration of left) await applyMigration(client, migration);
    return pending.map(({ name }) => name);
  });
}

/**
 * Behind a pooler, a session's lock would stay on a connection that others go on to use. A
 * transaction's cannot, and on a second connection it outlasts each migration's COMMIT.
 */
function withLock<T>(url: string, work: (client: Connection) => Promise<T>): Promise<T> {
  return withConnection(url, async (holder) => {
    // A concurrent index waits for every open snapshot, so neither waiting nor holding keeps one.
    for (let attempt = 1; ; attempt++) {
      await holder.query("BEGIN ISOLATION LEVEL READ COMMITTED");
      const lock = await holder.query(`SELECT WHERE pg_try_advisory_xact_lock(${PRISMA_LOCK})`);
      if (lock.rowCount === 1) break;
      await holder.query("ROLLBACK");
      if (attempt === 10) console.error("Waiting for another process to finish migrating…");
      await sleep(200);
    }
    await holder.query("SET LOCAL idle_in_transaction_session_timeout = 0");
    const result = await withConnection(url, work);
    await holder.query("COMMIT");
    return result;
  });
}
