import { applyMigrations } from "../tasks/deploy";
import { withEnvironment, type Mode } from "./environment";
import { interruption } from "./interruption";
import { runProgram } from "./programs";

/** Supplies what the settings lack, migrates, and runs Next.js until it is told to stop. */
export async function serve(mode: Mode, nextArgs: string[]): Promise<void> {
  // From here on Ctrl-C must unwind, or a database that has just started would stay behind.
  interruption();
  await withEnvironment(mode, async ({ variables, supplied, directUrl }) => {
    if (supplied.DATABASE_URL) {
      console.error("DATABASE_URL is not set: using the embedded database in .data/postgres.");
    }
    if (supplied.AUTH_SECRET) {
      console.error("AUTH_SECRET is not set: using the generated one in .data/auth-secret.");
    }
    await applyMigrations(directUrl, variables);
    await runProgram("next", nextArgs, supplied);
  });
}
