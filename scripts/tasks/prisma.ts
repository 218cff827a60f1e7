import { readParameters } from "@/lib/server/storage/database-url";
import { withConnection } from "../database/connect";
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
    const url = await nameSchema(directUrl);
    const env = { ...variables, DATABASE_URL: url, DATABASE_URL_UNPOOLED: url };
    await runProgram("prisma", args, env);
  });
  generateClientIfStale();
}

/** Unless the URL names one, Prisma works in `public`, whichever schema is the role's default. */
async function nameSchema(url: string): Promise<string> {
  if (readParameters(url).get("schema")) return url;
  // The command may need no database, or be about to create it. If not, Prisma says what is wrong.
  const schema = await withConnection(url, async (client) => client.schema).catch(() => "public");
  if (schema === "public") return url;
  return `${url}${url.includes("?") ? "&" : "?"}schema=${encodeURIComponent(schema)}`;
}
