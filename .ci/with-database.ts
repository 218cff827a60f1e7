import { randomBytes } from "node:crypto";
import { database } from "../lib/server/database";
import { startDatabase } from "../test/support/database";
import { isSetting } from "../test/support/environment";

/** Runs a check on a database of its own, with the default settings. */
export async function withDatabase(check: () => Promise<void>): Promise<void> {
  const server = await startDatabase();
  for (const name of Object.keys(process.env).filter(isSetting)) delete process.env[name];
  process.env.DATABASE_URL = server.url;
  process.env.AUTH_SECRET = randomBytes(32).toString("base64");
  try {
    await check();
  } finally {
    await database().$disconnect();
    await server.stop();
  }
}
