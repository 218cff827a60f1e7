import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { NextConfig } from "next";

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

/** The `basePath` of next.config.ts, such as "/shop", or "" if there is none. */
export async function readBasePath(): Promise<string> {
  const file = projectPath("next.config.ts");
  if (!existsSync(file)) return "";
  const config: { default: NextConfig } = await import(pathToFileURL(file).href);
  return config.default.basePath ?? "";
}

/** Something about this machine or command line that the user can mend. The message says how. */
export class SetupError extends Error {}
