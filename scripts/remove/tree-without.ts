import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { git, gitWith } from "../git";
import { nameApp } from "../init/name-app";
import { takeOut } from "./take-out";

export { listRemovable } from "./parts";

/**
 * Gives the id of a git tree: the commit without these parts, and as the app of that name if one is
 * given. The work is done on a copy, so a refusal leaves all as it was.
 */
export async function treeWithout(commit: string, names: string[], app?: string): Promise<string> {
  const cwd = mkdtempSync(path.join(tmpdir(), "ecp-remove-"));
  const GIT_DIR = git("rev-parse", "--absolute-git-dir");
  const env = { ...process.env, GIT_DIR, GIT_WORK_TREE: cwd, GIT_INDEX_FILE: `${cwd}/.index` };
  const inCopy = (...args: string[]): string => gitWith({ cwd, env }, ...args);
  try {
    inCopy("read-tree", commit);
    inCopy("checkout-index", "--all", "--index");
    const files = inCopy("ls-files", "-z").split("\0").filter(Boolean);
    if (app) nameApp(cwd, app);
    if (names.length > 0) await takeOut(cwd, files, names, { isApp: app !== undefined });
    inCopy("add", "--update");
    return inCopy("write-tree");
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
