import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { NextConfig } from "next";
import { projectPath } from "./project";

/** The `basePath` of next.config.ts, such as "/shop", or "" if there is none. */
export async function readBasePath(): Promise<string> {
  const file = projectPath("next.config.ts");
  if (!existsSync(file)) return "";
  const config: { default: NextConfig } = await import(pathToFileURL(file).href);
  return config.default.basePath ?? "";
}
