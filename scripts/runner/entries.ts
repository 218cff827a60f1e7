import { readdirSync } from "node:fs";
import path from "node:path";
import { PROJECT_ROOT } from "../launcher/project";

/** The paths of the files and folders under `root`, without packages and hidden top folders. */
export function entriesUnder(root = PROJECT_ROOT, folder = ""): string[] {
  return readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = folder + entry.name;
    if (!entry.isDirectory()) return name;
    if (entry.name === "node_modules" || name.startsWith(".")) return [];
    return [name, ...entriesUnder(root, `${name}/`)];
  });
}
