import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT_ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");

export function projectPath(...segments: string[]): string {
  return path.join(PROJECT_ROOT, ...segments);
}

export function isInstalled(packageName: string): boolean {
  return existsSync(projectPath("node_modules", packageName));
}

export function isBuilt(): boolean {
  return existsSync(projectPath(".next/BUILD_ID"));
}

/** Something about this machine or command line that the user can mend. The message says how. */
export class SetupError extends Error {}
