import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** @type {Record<string, [string]>} */
const paths = JSON.parse(readFileSync(new URL("paths.json", import.meta.url), "utf8"))
  .compilerOptions.paths;

/** The map of moved modules, for Vitest. A string would also match the files below a folder. */
export const releasedAliases = Object.entries(paths)
  .filter(([old]) => !old.endsWith("*"))
  .map(([old, [now]]) => ({
    find: new RegExp(`^${old.replace(/[()[\]]/g, "\\$&")}$`),
    replacement: fileURLToPath(new URL(now, import.meta.url)),
  }));
