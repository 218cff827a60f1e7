import pg from "pg";
import { DatabaseSetupError } from "./database-failure";

export interface DatabaseSession {
  /** Where the app's tables are, or are to be made. */
  schema: string;
  /** Whether a pooler or proxy may be sharing the server's connection with other clients. */
  isPooled: boolean;
}

// pg and Prisma read only ISO times, and Prisma takes every time for UTC. PgBouncer restores both
// settings with each transaction. The index tells this app's `users` from another's.
const PREPARE = `
  SELECT set_config('DateStyle', 'ISO', false), set_config('TimeZone', 'UTC', false),
    pg_backend_pid() AS pid, current_schema() AS first,
    (SELECT nspname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
      WHERE pg_class.oid = to_regclass('users_folded_username_key')) AS found`;

/**
 * Runs once on each new connection. From then on, a bare table name means the app's schema: the one
 * that the URL names, else the one that holds its tables, else the role's default.
 */
export async function prepareSession(
  client: pg.ClientBase,
  namedSchema: string | undefined,
): Promise<DatabaseSession> {
  const { rows } = await client.query<{ pid: number; first?: string; found?: string }>(PREPARE);
  const { pid, first, found } = rows[0]!;
  const schema = namedSchema ?? found ?? first ?? "public";
  // A pooler makes up the process id that it gives its clients.
  const isPooled = !("processID" in client && client.processID === pid);

  if (schema !== first) {
    const name = pg.escapeIdentifier(schema);
    // There, the setting would be lost to this client, and stay for others.
    if (isPooled) {
      throw new DatabaseSetupError(
        `Behind a pooler, the schema ${name} must be the role's default. As that role, run \`CREATE SCHEMA IF NOT EXISTS ${name}; ALTER ROLE CURRENT_USER SET search_path = ${name}\`, then restart the pooler. Use a role that no other app has.`,
      );
    }
    await client.query(`SET search_path = ${name}`);
  }
  return { schema, isPooled };
}
