import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { queryRows } from "../database";
import { READ_ONLY } from "./database-failure";

const [NO_SUCH_TABLE, NOT_GRANTED] = ["42P01", "42501"];

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** Refuses unless the database has each migration of this build, and writes. Later ones are fine. */
export async function requireReadyDatabase(): Promise<void> {
  const unmigrated = new ECPAuthError("service_unavailable", phrase("reasons.unmigrated"));
  try {
    if ((await countMissingMigrations()) > 0) throw unmigrated;
    await queryRows`DELETE FROM nonces WHERE false`;
  } catch (error) {
    if (codeOf(error) === NO_SUCH_TABLE) throw unmigrated;
    if (codeOf(error) !== READ_ONLY) throw error;
    throw new ECPAuthError("service_unavailable", phrase("reasons.readOnly"));
  }
}

async function countMissingMigrations(): Promise<number> {
  const built = JSON.parse(process.env.APP_MIGRATIONS ?? "[]") as string[];
  const missing = await queryRows`
    SELECT unnest(${built}::text[]) EXCEPT SELECT migration_name FROM _prisma_migrations
    WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`.catch((error: unknown) => {
    // Where another role migrates, the app's own may not read the history, and works all the same.
    if (codeOf(error) === NOT_GRANTED) return [];
    throw error;
  });
  return missing.length;
}
