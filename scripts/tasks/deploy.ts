import { committedMigrations, migrate } from "../database/migrations";
import { deployWithPrisma } from "../database/prisma-deploy";
import { ambientMode, withEnvironment } from "../launcher/environment";

export async function applyMigrations(url: string): Promise<void> {
  const applied = await migrate(url, committedMigrations(), deployWithPrisma);
  for (const name of applied) console.error(`Applied the migration ${name}.`);
}

export async function run(): Promise<void> {
  await withEnvironment(ambientMode(), ({ directUrl }) => applyMigrations(directUrl));
  console.error("The database is up to date.");
}
