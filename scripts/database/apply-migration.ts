// Stands in for `prisma migrate deploy` where that cannot serve, and keeps the same history.
import { createHash, randomUUID } from "node:crypto";
import type pg from "pg";
import { SetupError } from "../launcher/project";
import type { Migration } from "./migrations";
import { splitStatements } from "./split-statements";

const TRANSACTION_COMMAND = /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT)$/;

/** CONCURRENTLY and VACUUM; a new enum value in use; COMMIT in a DO block; deferred triggers. */
const REFUSED_IN_A_TRANSACTION = ["25001", "55P04", "2D000", "55006"];

/** All or nothing where PostgreSQL allows it, and else statement by statement, as Prisma does. */
export async function applyMigration(client: pg.Client, migration: Migration): Promise<void> {
  const statements = splitStatements(migration.sql);
  const hasOwnTransaction = statements.some(({ command }) => TRANSACTION_COMMAND.test(command));
  try {
    if (!hasOwnTransaction && (await applyWhole(client, migration))) return;
    await applyParts(client, migration, statements);
  } catch (cause) {
    const { message } = cause as Error;
    throw new SetupError(`The migration ${migration.name} failed: ${message}`, { cause });
  }
}

async function applyWhole(client: pg.Client, migration: Migration): Promise<boolean> {
  await client.query("BEGIN");
  try {
    await applyParts(client, migration, [migration]);
    return true;
  } catch (error) {
    if (!REFUSED_IN_A_TRANSACTION.includes((error as pg.DatabaseError).code ?? "")) throw error;
    await client.query("ROLLBACK");
    return false;
  }
}

/** The row comes first, so that a migration which stops halfway stops every later start too. */
async function applyParts(
  client: pg.Client,
  { name, sql }: Migration,
  parts: { sql: string }[],
): Promise<void> {
  const id = randomUUID();
  await client.query(
    "INSERT INTO _prisma_migrations (id, migration_name, checksum) VALUES ($1, $2, $3)",
    [id, name, createHash("sha256").update(sql).digest("hex")],
  );
  for (const part of parts) await client.query(part.sql);
  await client.query(
    "UPDATE _prisma_migrations SET finished_at = clock_timestamp(), applied_steps_count = 1 WHERE id = $1",
    [id],
  );
  if (client.getTransactionStatus() !== "I") await client.query("COMMIT");
}
