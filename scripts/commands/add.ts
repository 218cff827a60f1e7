import { parseArgs } from "node:util";
import { git, requireCleanTree, tryGit } from "../git";
import { SetupError } from "../launcher/project";
import { listFeatures, listMissing, listRemovable, readAppName, readParts } from "../remove/parts";
import { describeChanges } from "../remove/stage-removal";
import { StillNeededError } from "../remove/take-out";
import { treeWithout } from "../remove/tree-without";
import { fetchStarter } from "../update/fetch-starter";

const USAGE = "Usage: npm run ecp -- add FEATURE… [GIT_URL]";
const NEXT_STEPS = "commit, and run `npm install`. To undo it, run `git reset --hard`.";

/** Applies the difference that features make to the starter, at the version that this project has. */
export async function run(args: string[]): Promise<void> {
  const { positionals } = parseArgs({ args, allowPositionals: true });
  const names = positionals.filter((it) => /^[\w-]+$/.test(it));
  const [source, ...others] = positionals.filter((it) => !names.includes(it));
  if (names.length === 0 || others.length > 0) throw new SetupError(USAGE);
  requireCleanTree();
  const present = names.find((name) => listRemovable("HEAD").includes(name));
  if (present) throw new SetupError(`This project has ${present} already.`);

  const starter = source ? findAtUrl(names, source) : findInHistory(names);
  const [missing, app] = [listMissing(starter), readAppName()];
  const before = await treeWithout(starter, missing, app);
  const stillMissing = missing.filter((it) => !names.includes(it));
  const after = await treeWithout(starter, stillMissing, app).catch((cause: unknown) => {
    throw cause instanceof StillNeededError ? needsMore(names) : cause;
  });
  if (!hasAll(after, names)) throw needsMore(names);

  const change = commitOf(after, commitOf(before));
  const { status, stderr } = tryGit("cherry-pick", "--no-commit", change);
  if (status !== 0) throw new SetupError(explainFailure(stderr));
  console.log(`${describeChanges()}\nAdded ${names.join(", ")}. Now ${NEXT_STEPS}`);
}

function hasAll(commit: string, names: string[]): boolean {
  const parts = listRemovable(commit);
  return names.every((name) => parts.includes(name));
}

function needsMore(names: string[]): SetupError {
  return new SetupError(`${names.join(", ")} needs another part that this project lacks.`);
}

/** The newest commit that had them: the one before their removal, or the last that was merged. */
function findInHistory(names: string[]): string {
  const commits = git("rev-list", "--topo-order", "--parents", "HEAD").split("\n");
  const parents = [...new Set(commits.flatMap((line) => line.split(" ").slice(1)))];
  const found = parents.find((commit) => hasAll(commit, names));
  if (found) return found;
  throw new SetupError(
    `This project's history has no ${names.join(" with ")}. ${describeAddable(parents)}` +
      `To take it from the starter, give its address:\n${USAGE}`,
  );
}

function findAtUrl(names: string[], source: string): string {
  const { base, latest } = fetchStarter(source);
  if (hasAll(base, names)) return base;
  if (hasAll(latest, names))
    throw new SetupError("That is newer than this project: run `npm run ecp -- update` first.");
  throw new SetupError(`The starter has no ${names.join(" with ")}. ${describeAddable([base])}`);
}

function describeAddable(commits: string[]): string {
  const present = listRemovable("HEAD");
  const features = new Set(commits.flatMap((commit) => listFeatures(readParts(commit))));
  const addable = [...features].filter((name) => !present.includes(name));
  return addable.length > 0 ? `You can add: ${addable.join(", ")}. ` : "";
}

/** It serves one merge and belongs to no branch, so it needs no author of the owner's. */
function commitOf(tree: string, parent?: string): string {
  const author = ["-c", "user.name=ecp", "-c", "user.email=ecp@localhost"];
  const parents = parent ? ["-p", parent] : [];
  return git(...author, "commit-tree", "--no-gpg-sign", "-m", "The starter", ...parents, tree);
}

function explainFailure(stderr: string): string {
  const conflicts = git("diff", "--name-only", "--diff-filter=U");
  if (!conflicts) return `git failed: ${stderr.trim()}`;
  return `This changes lines that you have changed too, in:\n${conflicts.replace(/^/gm, "  ")}\nMend them, \`git add\` them, ${NEXT_STEPS}`;
}
