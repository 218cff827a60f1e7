import { rmSync } from "node:fs";
import { commandFeatures } from "@/features/commands";
import { git } from "../git";
import { projectPath } from "../launcher/project";
import { treeWithout } from "./tree-without";

/** Changes the working tree and git's index, or refuses and changes nothing. */
export async function stageRemoval(names: string[], app?: string): Promise<void> {
  for (const feature of commandFeatures) await feature.checkRemoval?.(names);
  git("read-tree", "-m", "-u", "HEAD", await treeWithout("HEAD", names, app));
  // Next.js has written types for the routes that are gone.
  for (const folder of [".next/types", ".next/dev/types"]) {
    rmSync(projectPath(folder), { recursive: true, force: true });
  }
}

export function describeChanges(): string {
  const words: Partial<Record<string, string>> = { A: "added", D: "deleted", M: "changed" };
  const status = git("status", "--short", "--no-renames");
  return status.replace(
    /^(\w) +/gm,
    (whole, letter: string) => words[letter]?.concat(" ") ?? whole,
  );
}
