import { existsSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { git, replaceTree, requireCleanTree, tryGit } from "../git";
import { SetupError } from "../launcher/project";
import { listRemovable, treeWithout } from "../remove/tree-without";
import { mendImports } from "../update/mend-imports";

const NEXT_STEPS = "run `npm install` and `npm test`. The next start applies any new migration.";

/** Merges the starter's later commits. The merge joins the histories, for the next update. */
export async function run(args: string[]): Promise<void> {
  const [source, ...rest] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!source || rest.length > 0) throw new SetupError("Usage: npm run ecp -- update GIT_URL");
  requireCleanTree();

  git("fetch", "--quiet", "--no-tags", "--", existsSync(source) ? path.resolve(source) : source);
  const latest = git("rev-parse", "FETCH_HEAD");
  const shared = tryGit("merge-base", "HEAD", latest).stdout.trim();
  const copy = shared ? undefined : findCopy(latest);
  const base = copy?.base ?? shared;
  if (base === latest) {
    console.log("This project has all of the starter's commits.");
    return commitMendedImports(latest);
  }

  console.log(`This project has the starter up to ${git("log", "-1", "--format=%h, %s", base)}.`);
  console.log(`Merging:\n${git("log", "--reverse", "--format=- %h %s", `${base}..${latest}`)}`);
  const kept = listRemovable("HEAD");
  const removed = listRemovable(base).filter((name) => !kept.includes(name));
  try {
    if (copy) git("replace", "--force", "--graft", copy.commit, base);
    // The merge sees a starter that lacks what this project has removed, before and after.
    for (const commit of removed.length > 0 ? [base, latest] : []) {
      replaceTree(commit, await treeWithout(commit, removed));
    }
    merge(latest);
  } finally {
    const replaced = git("replace", "--list");
    if (replaced) git("replace", "--delete", ...replaced.split("\n"));
  }
  commitMendedImports(latest);
  console.log(`Merged. Now ${NEXT_STEPS}`);
}

function commitMendedImports(starter: string): void {
  const files = mendImports(starter);
  if (files.length === 0) return;
  git("commit", "--quiet", "--all", "--message", "Import moved modules from their present paths");
  console.log(`Mended the imports of moved modules in:\n  ${files.join("\n  ")}`);
}

/**
 * For a project without the starter's history: the commit that brought the starter in, and the
 * starter's commit that differs least from it. Of equals it takes the oldest, which loses nothing.
 */
function findCopy(latest: string): { commit: string; base: string } {
  const commit = git("rev-list", "--reverse", "HEAD", "--", "scripts/run.mjs").split("\n")[0]!;
  const [closest] = git("rev-list", "--reverse", "--topo-order", latest)
    .split("\n")
    .map((base) => ({ base, ...countDifferences(base, commit) }))
    .sort((a, b) => a.files - b.files || a.lines - b.lines);
  const allFiles = git("ls-tree", "-r", "--name-only", commit).split("\n").length;
  if (!closest || closest.files > allFiles / 2) {
    throw new SetupError("No commit of that repository resembles this project: check GIT_URL.");
  }
  return { commit, base: closest.base };
}

function countDifferences(from: string, to: string): { files: number; lines: number } {
  const counts = [...git("diff-tree", "-r", "--numstat", from, to).matchAll(/^(\S+)\t(\S+)/gm)];
  // A binary file has dashes for counts.
  const lines = counts.reduce((sum, [, added, cut]) => sum + (Number(added) + Number(cut) || 0), 0);
  return { files: counts.length, lines };
}

function merge(commit: string): void {
  const message = `Merge the starter up to ${commit.slice(0, 7)}`;
  const options = ["--no-ff", "--no-overwrite-ignore", "-m", message];
  const { status, stderr } = tryGit("merge", ...options, commit);
  if (status === 0) return;
  const conflicts = git("diff", "--name-only", "--diff-filter=U");
  if (!conflicts) throw new SetupError(`git merge failed: ${stderr.trim()}`);
  throw new SetupError(
    `You and the starter both changed these files:\n${conflicts.replace(/^/gm, "  ")}\n` +
      `To go back, run \`git merge --abort\`. To go on, mend them, \`git add\` them and \`git commit\`, then run this command again.`,
  );
}
