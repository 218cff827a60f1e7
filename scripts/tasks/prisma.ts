import { migrate } from "../database/migrations";
import { ambientMode, withEnvironment } from "../launcher/environment";
import { interruption } from "../launcher/interruption";
import { generateClientIfStale } from "../launcher/prisma-client";
import { runProgram } from "../launcher/programs";

/** The Prisma CLI, pointed at the database that the app uses. */
export async function run(args: string[]): Promise<void> {
  interruption();
  const isSeed = args[0] === "db" && args[1] === "seed";
  if (isSeed) generateClientIfStale();
  await withEnvironment(ambientMode(), async ({ variables, supplied, directUrl }) => {
    // In a fresh clone, the embedded database has no tables yet.
    if (isSeed && supplied.DATABASE_URL) await migrate(directUrl);
    await runProgram("prisma", args, { ...variables, DATABASE_URL: directUrl });
  });
  generateClientIfStale();
}
