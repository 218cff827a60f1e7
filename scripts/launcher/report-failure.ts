import { ECPAuthError } from "@/lib/protocol/errors";
import { SettingsError } from "@/lib/server/settings";
import { ProgramFailure } from "./programs";
import { SetupError } from "./project";

/** A failure that the user can mend is a message; a bug, a stack. */
export function reportFailure(error: unknown): void {
  process.exitCode = error instanceof ProgramFailure ? error.status : 1;
  if (error instanceof ProgramFailure) return;
  const isExpected =
    error instanceof SetupError || error instanceof SettingsError || error instanceof ECPAuthError;
  console.error(isExpected ? error.message : error);
}
