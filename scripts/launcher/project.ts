import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { NextConfig } from "next";

export const PROJECT_ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");

export function projectPath(...segments: string[]): string {
  return path.join(PROJECT_ROOT, ...segments);
}

/** What `pack:server` has noted, if this runs in the folder that it wrote. */
export const PACKED: { basePath: string } | undefined = existsSync(projectPath("packed.json"))
  ? JSON.parse(readFileSync(projectPath("packed.json"), "utf8"))
  : undefined;

/** The commands, as a message should give them. */
export const ECP = PACKED ? "node ecp.mjs" : "npm run ecp --";
export const MIGRATE = PACKED ? `${ECP} migrate` : "npm run db:deploy";

export function isInstalled(packageName: string): boolean {
  return existsSync(projectPath("node_modules", packageName));
}

export function isBuilt(): boolean {
  return existsSync(projectPath(".next/BUILD_ID"));
}

export async function readNextConfig(): Promise<NextConfig> {
  const file = projectPath("next.config.ts");
  if (!existsSync(file)) return {};
  // `withEcp` looks for the project where Next.js would run it.
  const cwd = process.cwd();
  process.chdir(PROJECT_ROOT);
  try {
    const { default: config } = await import(pathToFileURL(file).href);
    return await (typeof config === "function" ? config("phase-production-build", {}) : config);
  } finally {
    process.chdir(cwd);
  }
}

/** The `basePath` of next.config.ts, such as "/shop", or "" if there is none. */
export async function readBasePath(): Promise<string> {
  return (PACKED ?? (await readNextConfig())).basePath ?? "";
}

/** Something about this machine or command line that the user can mend. The message says how. */
export class SetupError extends Error {}
