import { parseArgs } from "node:util";
import { withDatabase } from "../ecp";

/** Runs prisma/seed.ts with the app's database and settings. */
export async function run(args: string[]): Promise<void> {
  parseArgs({ args });
  await withDatabase(async () => void (await import("@/prisma/seed")));
}
