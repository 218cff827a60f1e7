import { readFileSync } from "node:fs";
import { generateClientIfStale } from "../launcher/prisma-client";
import { projectPath } from "../launcher/project";
import { serve } from "../launcher/serve";

export async function run(args: string[]): Promise<void> {
  if (!JSON.parse(readFileSync(projectPath("package.json"), "utf8")).ecp)
    console.error("To turn this starter into your own app, run `npm run ecp -- init NAME`.");
  generateClientIfStale();
  await serve("development", ["dev", ...args]);
}
