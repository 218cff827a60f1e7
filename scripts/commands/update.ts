import { parseArgs } from "node:util";
import { git, replaceTree, requireCleanTree, tryGit } from "../git";
import { SetupError } from "../launcher/project";
import { listMissing, listRemovable, readAppName, readParts } from "../remove/parts";
import { treeWithout } from "../remove/tree-without";
import { fetchStarter } from "../update/fetch-starter";
import { mendImports } from "../update/mend-imports";

const NEXT_STEPS = "run `npm install` and `npm test`. The next start applies any new migration.";

/** Merges the starter's later commits. The merge joins the histories, for the next update. */
export async function run(args: string[]): Promise<void> {
  const [source, ...rest] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!source || rest.length > 0) throw new SetupError("Usage: npm run ecp -- update GIT_URL");
  requireCleanTree();

  const { base, latest, copy } = fetchStarter(source);
  if (base === latest) {
    console.log("This project has all of the starter's commits.");
    return commitMendedImports(latest);
  }

  console.log(`This project has the starter up to ${git("log", "-1", "--format=%h, %s", base)}.`);
  console.log(`Merging:\n${git("log", "--reverse", "--format=- %h %s", `${base}..${latest}`)}`);
  const app = readAppName();
  // An app has chosen its parts, so it gets none that it has not seen.
  const seen = listRemovable(base);
  const unseen = app ? listRemovable(latest).filter((name) => !seen.includes(name)) : [];
  const leftOut = [...listMissing(base), ...unseen];
  try {
    if (copy) git("replace", "--force", "--graft", copy, base);
    // The merge sees a starter that lacks what this project has left out, before and after.
    const commits = app || leftOut.length > 0 ? [base, latest] : [];
    for (const commit of commits) replaceTree(commit, await treeWithout(commit, leftOut, app));
    merge(latest);
  } finally {
    const replaced = git("replace", "--list");
    if (replaced) git("replace", "--delete", ...replaced.split("\n"));
  }
  commitMendedImports(latest);
  for (const [name, { question }] of Object.entries(readParts(latest))) {
    if (question && unseen.includes(name))
      console.log(`New in the starter: ${name}. To get it, run \`npm run ecp -- add ${name}\`.`);
  }
  console.log(`Merged. Now ${NEXT_STEPS}`);
}

function commitMendedImports(starter: string): void {
  const files = mendImports(starter);
  if (files.length === 0) return;
  git("commit", "--quiet", "--all", "--message", "Import moved modules from their present paths");
  console.log(`Mended the imports of moved modules in:\n  ${files.join("\n  ")}`);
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
