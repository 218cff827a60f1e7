import { ensureBrowser } from "../launcher/browser";
import { generateClientIfStale } from "../launcher/prisma-client";
import { runProgram } from "../launcher/programs";
import { SetupError } from "../launcher/setup-error";

export async function run(args: string[]): Promise<void> {
  if (args.length > 0) {
    throw new SetupError(
      "To run some tests, use `npx vitest run FILE` or `npx playwright test FILE`.",
    );
  }
  ensureBrowser();
  generateClientIfStale();
  await runProgram("vitest", ["run", "--project=unit", "--project=database"]);
  await runProgram("next", ["build"]);
  await runProgram("vitest", ["run", "--project=system"]);
  await runProgram("playwright", ["test", "--grep-invert", "@slow"]);
}
