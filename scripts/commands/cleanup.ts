import { parseArgs } from "node:util";
import { cleanUp } from "@/lib/server/storage/cleanup";

export async function run(args: string[]): Promise<void> {
  parseArgs({ args });
  for (const [table, count] of Object.entries(await cleanUp(new Date()))) {
    console.log(`${table}: ${count} deleted`);
  }
}
