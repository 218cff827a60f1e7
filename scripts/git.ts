import { spawnSync, type SpawnSyncOptions, type SpawnSyncReturns } from "node:child_process";
import { PROJECT_ROOT, SetupError } from "./launcher/project";

/** Replacements made under this name are seen by no git command but the ones here. */
const REPLACEMENTS = "refs/ecp-update/";

function spawnGit(args: string[], options: SpawnSyncOptions = {}): SpawnSyncReturns<string> {
  const env = { ...process.env, ...options.env, GIT_REPLACE_REF_BASE: REPLACEMENTS };
  const common = { env, encoding: "utf8", maxBuffer: Infinity } as const;
  const result = spawnSync("git", args, { cwd: PROJECT_ROOT, ...options, ...common });
  if (result.error) throw new SetupError("This needs git: install it, and try again.");
  return result;
}

export function gitWith(options: SpawnSyncOptions, ...args: string[]): string {
  const { status, stdout, stderr } = spawnGit(args, options);
  if (status !== 0) throw new SetupError(`git ${args[0]} failed: ${stderr.trim()}`);
  return stdout.trim();
}

export const git = (...args: string[]): string => gitWith({}, ...args);
export const tryGit = (...args: string[]): SpawnSyncReturns<string> => spawnGit(args);

export function requireCleanTree(): void {
  const { status, stdout } = tryGit("rev-parse", "--show-prefix", "HEAD");
  if (status !== 0 || !stdout.startsWith("\n")) {
    throw new SetupError(
      "This project must be a git repository of its own: run `git init` here, and commit.",
    );
  }
  if (git("status", "--porcelain", "--untracked-files=normal")) {
    throw new SetupError("There are uncommitted changes: commit them, or `git stash -u`, first.");
  }
}

export function replaceTree(commit: string, tree: string): void {
  const input = `${git("cat-file", "commit", commit).replace(/^tree \w+/, `tree ${tree}`)}\n`;
  git("replace", "--force", commit, gitWith({ input }, "hash-object", "-wtcommit", "--stdin"));
}
