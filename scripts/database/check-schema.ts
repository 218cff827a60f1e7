import pg from "pg";
import { SetupError } from "../launcher/project";
import type { Connection } from "./connect";
import type { Migration } from "./migrations";

const SEPARATE_SITE = "separate site";

/** Only reads. Throws what would stop the pending migrations halfway, or hide a site's accounts. */
export async function checkSchema(client: Connection, pending: Migration[]): Promise<void> {
  await checkAccountsAreHere(client);
  if (pending.length === 0) return;
  await checkNamesAreFree(client, pending[0]!);
  await checkGrants(client, pending);
}

/** Version 1.0.0 keeps its tables in `public`, whichever schema the URL names. */
async function checkAccountsAreHere(client: Connection): Promise<void> {
  const { schema } = client;
  if (schema === "public" || (await hasAccounts(client, schema))) return;
  const marked = await client.query(
    "SELECT FROM pg_namespace WHERE nspname = $1 AND obj_description(oid, 'pg_namespace') = $2",
    [schema, SEPARATE_SITE],
  );
  if (marked.rowCount === 1 || !(await hasAccounts(client, "public"))) return;
  const name = pg.escapeIdentifier(schema);
  throw new SetupError(
    `This app's accounts are in the schema "public", and ${name} has none. To keep them, set schema=public in the database's URL. To start an empty site beside them, run \`CREATE SCHEMA IF NOT EXISTS ${name}; COMMENT ON SCHEMA ${name} IS '${SEPARATE_SITE}'\`.`,
  );
}

async function hasAccounts(client: Connection, schema: string): Promise<boolean> {
  const users = `${pg.escapeIdentifier(schema)}.users`;
  try {
    return (await client.query(`SELECT folded_username FROM ${users} LIMIT 1`)).rowCount === 1;
  } catch (error) {
    // Class 42: there is no such table, or it is another app's or another role's.
    if ((error as pg.DatabaseError).code?.startsWith("42")) return false;
    throw error;
  }
}

/** A failure here would be recorded in the other app's history, and stop its deploys too. */
async function checkNamesAreFree(client: Connection, { sql }: Migration): Promise<void> {
  const created = Array.from(sql.matchAll(/^CREATE TABLE "(\w+)"/gm), ([, name]) => name);
  const { rows } = await client.query<{ name: string }>(
    `SELECT tablename AS name FROM pg_tables WHERE schemaname = $1 AND tablename = ANY($2)
      AND to_regclass('users_folded_username_key') IS NULL`,
    [client.schema, created],
  );
  if (!rows[0]) return;
  throw new SetupError(
    `The schema "${client.schema}" already has another app's table "${rows[0].name}": give this app its own, with schema=NAME in the database's URL.`,
  );
}

async function checkGrants(client: Connection, pending: Migration[]): Promise<void> {
  const { rows } = await client.query<{ grant: string }>(
    `SELECT format('GRANT CREATE ON DATABASE %I TO %I;', current_database(), current_user) AS grant
    WHERE NOT has_database_privilege(current_database(), 'CREATE')
      AND ($2 OR NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1))
    UNION ALL
    SELECT format('GRANT USAGE, CREATE ON SCHEMA %I TO %I;', nspname, current_user)
    FROM pg_namespace WHERE nspname = $1
      AND NOT (has_schema_privilege(oid, 'USAGE') AND has_schema_privilege(oid, 'CREATE'))`,
    // PostgreSQL wants the grant for CREATE SCHEMA IF NOT EXISTS even when the schema does exist.
    [client.schema, pending.some(({ sql }) => /^CREATE SCHEMA/im.test(sql))],
  );
  if (rows.length === 0) return;
  const grants = rows.map(({ grant }) => grant).join(" ");
  throw new SetupError(`The role may not migrate. As the database's owner, run \`${grants}\``);
}
