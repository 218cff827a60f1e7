import { ECPAuthError } from "@/lib/protocol/errors";
import { SettingsError } from "@/lib/server/settings";
import { ProgramFailure } from "./programs";
import { SetupError } from "./project";

export interface Runnable {
  run(args: string[]): Promise<void>;
}

/** Runs scripts/tasks/NAME.ts. A failure that the user can mend is a message; a bug, a stack. */
export async function runTask(name: string, args: string[]): Promise<void> {
  try {
    const task: Runnable = await import(name === "ecp" ? "../ecp" : `../tasks/${name}.ts`);
    await task.run(args);
  } catch (error) {
    process.exitCode = error instanceof ProgramFailure ? error.status : 1;
    if (error instanceof ProgramFailure) return;
    const isExpected =
      error instanceof SetupError ||
      error instanceof SettingsError ||
      error instanceof ECPAuthError;
    console.error(isExpected ? error.message : error);
  }
}
