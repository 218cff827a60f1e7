import { parseArgs } from "node:util";
import { git, requireCleanTree, tryGit } from "../git";
import { SetupError } from "../launcher/project";
import { listMissing, listRemovable, readAppName } from "../remove/parts";
import { describeChanges } from "../remove/stage-removal";
import { treeWithout } from "../remove/tree-without";
import { fetchStarter } from "../update/fetch-starter";

const USAGE = "Usage: npm run ecp -- add FEATURE [GIT_URL]";
const NEXT_STEPS = "run `npm install`, and commit. To undo it, run `git reset --hard`.";

/** Applies the difference that a part makes to the starter, at the version that this project has. */
export async function run(args: string[]): Promise<void> {
  const [name, source, ...rest] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!name || rest.length > 0) throw new SetupError(USAGE);
  requireCleanTree();
  if (listRemovable("HEAD").includes(name))
    throw new SetupError(`This project has ${name} already.`);

  const starter = source ? findAtUrl(name, source) : findInHistory(name);
  const [missing, app] = [listMissing(starter), readAppName()];
  const before = await treeWithout(starter, missing, app);
  const after = await treeWithout(
    starter,
    missing.filter((it) => it !== name),
    app,
  );
  if (!listRemovable(after).includes(name))
    throw new SetupError(`${name} needs another part that this project lacks: add that first.`);

  const { status, stderr } = tryGit(
    "cherry-pick",
    "--no-commit",
    commitOf(after, commitOf(before)),
  );
  if (status !== 0) throw new SetupError(explainFailure(name, stderr));
  console.log(`${describeChanges()}\nAdded ${name}. Now ${NEXT_STEPS}`);
}

/** The newest commit that had the part: the one before its removal, or the last that was merged. */
function findInHistory(name: string): string {
  const changes = git("rev-list", "--topo-order", "--parents", "HEAD").split("\n");
  const parents = new Set(changes.flatMap((line) => line.split(" ").slice(1)));
  const seen = new Set<string>();
  for (const commit of parents) {
    const parts = listRemovable(commit);
    if (parts.includes(name)) return commit;
    parts.forEach((part) => seen.add(part));
  }
  const addable = [...seen].filter((part) => !listRemovable("HEAD").includes(part));
  throw new SetupError(
    `This project's history has no ${JSON.stringify(name)}. ` +
      (addable.length > 0 ? `You can add: ${addable.join(", ")}. ` : "") +
      `To take it from the starter, give its address:\n${USAGE}`,
  );
}

function findAtUrl(name: string, source: string): string {
  const { base, latest } = fetchStarter(source);
  if (listRemovable(base).includes(name)) return base;
  if (listRemovable(latest).includes(name))
    throw new SetupError(
      `${name} is newer than this project: run \`npm run ecp -- update\` first.`,
    );
  const addable = listMissing(base).join(", ") || "nothing more";
  throw new SetupError(`The starter has no ${JSON.stringify(name)}. You can add: ${addable}.`);
}

/** It serves one merge and belongs to no branch, so it needs no author of the owner's. */
function commitOf(tree: string, parent?: string): string {
  const author = ["-c", "user.name=ecp", "-c", "user.email=ecp@localhost"];
  const parents = parent ? ["-p", parent] : [];
  return git(...author, "commit-tree", "--no-gpg-sign", "-m", "The starter", ...parents, tree);
}

function explainFailure(name: string, stderr: string): string {
  const conflicts = git("diff", "--name-only", "--diff-filter=U");
  if (!conflicts) return `git failed: ${stderr.trim()}`;
  return `${name} changes lines that you have changed too, in:\n${conflicts.replace(/^/gm, "  ")}\nMend them, \`git add\` them, ${NEXT_STEPS}`;
}
