import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { git, gitWith } from "../git";
import removable from "./removable.json";
import { takeOut } from "./take-out";

/** The features that a commit has, and the other parts, each known by its first path. */
export function listRemovable(commit: string): string[] {
  const files = git("ls-tree", "-r", "--name-only", commit).split("\n");
  const features = files.flatMap((file) => /^features\/([^/]+)\//.exec(file)?.[1] ?? []);
  const others = Object.entries(removable)
    .filter(([, { paths }]) => files.some((file) => file.startsWith(paths[0]!)))
    .map(([name]) => name);
  return [...new Set([...features, ...others])];
}

/** Gives the id of a git tree. The work is done on a copy, so a refusal leaves all as it was. */
export async function treeWithout(commit: string, names: string[]): Promise<string> {
  const cwd = mkdtempSync(path.join(tmpdir(), "ecp-remove-"));
  const GIT_DIR = git("rev-parse", "--absolute-git-dir");
  const env = { ...process.env, GIT_DIR, GIT_WORK_TREE: cwd, GIT_INDEX_FILE: `${cwd}/.index` };
  const inCopy = (...args: string[]): string => gitWith({ cwd, env }, ...args);
  try {
    inCopy("read-tree", commit);
    inCopy("checkout-index", "--all", "--index");
    await takeOut(cwd, inCopy("ls-files", "-z").split("\0").filter(Boolean), names);
    inCopy("add", "--update");
    return inCopy("write-tree");
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
