import { rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { commandFeatures } from "@/features/commands";
import { git, requireCleanTree } from "../git";
import { projectPath, SetupError } from "../launcher/project";
import { listRemovable, treeWithout } from "../remove/tree-without";

export async function run(args: string[]): Promise<void> {
  const names = parseArgs({ args, allowPositionals: true }).positionals;
  requireCleanTree();
  const present = listRemovable("HEAD");
  const unknown = names.find((name) => !present.includes(name));
  if (names.length === 0 || unknown !== undefined) {
    const cause = names.length > 0 ? `This project has no "${unknown}".` : "Usage: remove NAME…";
    throw new SetupError(`${cause}\nYou can remove: ${present.join(", ") || "nothing more"}.`);
  }

  for (const feature of commandFeatures) await feature.checkRemoval?.(names);

  git("read-tree", "-m", "-u", "HEAD", await treeWithout("HEAD", names));
  // Next.js has written types for the routes that are gone.
  for (const folder of [".next/types", ".next/dev/types"]) {
    rmSync(projectPath(folder), { recursive: true, force: true });
  }
  console.log(git("status", "--short").replace(/^D +/gm, "deleted ").replace(/^M +/gm, "changed "));
  console.log(
    `Removed ${names.join(", ")}. Tables and messages stay. Now commit, and run \`npm install\` and \`npm run ecp -- doctor\`. To undo it, run \`git reset --hard\`.`,
  );
}
