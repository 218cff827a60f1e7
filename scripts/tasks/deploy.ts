import { parseArgs } from "node:util";
import { readParameters } from "@/lib/server/storage/database-url";
import { withConnection } from "../database/connect";
import { committedMigrations, migrate } from "../database/migrations";
import { deployWithPrisma } from "../database/prisma-deploy";
import { ambientMode, withEnvironment } from "../launcher/environment";
import type { Variables } from "../launcher/programs";

export async function applyMigrations(url: string, variables: Variables = {}): Promise<void> {
  const applied = await migrate(url, committedMigrations(), deployWithPrisma);
  for (const name of applied) console.error(`Applied the migration ${name}.`);

  // Queries may go through a pooler that migrations bypass. Connecting shows if it keeps the schema.
  const queryUrl = variables.DATABASE_URL_POOLED || variables.DATABASE_URL || url;
  const schema = readParameters(queryUrl).get("schema") || "public";
  if (queryUrl !== url && schema !== "public") await withConnection(queryUrl, async () => {});
}

export async function run(args: string[] = []): Promise<void> {
  parseArgs({ args });
  await withEnvironment(ambientMode(), ({ directUrl, variables }) =>
    applyMigrations(directUrl, variables),
  );
  console.error("The database is up to date.");
}
