import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** @type {(...names: string[]) => string} */
const projectPath = (...names) => path.join(fileURLToPath(import.meta.url), "../../..", ...names);
const MAP = projectPath("released/paths.json");
/** @type {Record<string, [string]>} */
const paths = existsSync(MAP) ? JSON.parse(readFileSync(MAP, "utf8")).compilerOptions.paths : {};

/** The paths of tsconfig.json, for Vitest. A string would also match the files below a folder. */
export const ALIASES = [
  ...Object.entries(paths)
    .filter(([old]) => !old.endsWith("*"))
    .map(([old, [now]]) => ({
      find: new RegExp(`^${old.replace(/[()[\]]/g, "\\$&")}$`),
      replacement: projectPath("released", now),
    })),
  { find: "@", replacement: projectPath() },
  // As in the build, SimpleWebAuthn gets the project's copy.
  { find: "@peculiar/x509", replacement: projectPath("node_modules/@peculiar/x509") },
  { find: "server-only", replacement: projectPath("node_modules/server-only/empty.js") },
];
