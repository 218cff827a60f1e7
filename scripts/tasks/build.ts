import { parseSettings } from "@/lib/server/settings";
import { directUrl, readAndCheckVariables } from "../launcher/environment";
import { generateClient } from "../launcher/prisma-client";
import { runProgram } from "../launcher/programs";
import { applyMigrations } from "./deploy";

export async function run(args: string[]): Promise<void> {
  const variables = await readAndCheckVariables("production", {
    needsSecrets: !!process.env.VERCEL,
  });
  // Vercel never runs `npm start`, so there the build checks the settings and migrates. It
  // migrates last, so that a build that fails leaves the live database as it was.
  const vercelSettings = process.env.VERCEL && parseSettings(variables);
  generateClient();
  await runProgram("next", ["build", ...args]);
  if (vercelSettings) await applyMigrations(directUrl(vercelSettings), variables);
}
