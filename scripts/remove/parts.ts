// `removable.json` says what is whose. `init`, `add`, `remove` and `update` all go by it.
import { git, tryGit } from "../git";

export const PARTS_FILE = "scripts/remove/removable.json";

/** What goes with a name, beside its folder in `features/`. */
export interface Part {
  /** What `init` asks about a feature. A part without it is the starter's own, and is left out. */
  question?: string;
  /** Whether `init` keeps it unless it is told otherwise. */
  isDefault?: boolean;
  /** Patterns for the start of a file's name. The first is plain, and tells that the part is there. */
  paths?: string[];
  packages?: string[];
  scripts?: string[];
  /** Keys or groups in `messages/`. */
  messages?: string[];
  /** For a file that stays, a pattern for its lines that go. */
  lines?: Record<string, string>;
}

export type Parts = Record<string, Part>;

/** The parts that a commit has. A folder in `features/` is one, even if the list lacks it. */
export function readParts(commit: string): Parts {
  const files = git("ls-tree", "-rz", "--name-only", commit).split("\0");
  const { status, stdout } = tryGit("show", `${commit}:${PARTS_FILE}`);
  const listed: Parts = status === 0 ? JSON.parse(stdout) : {};
  const features = files.flatMap((file) => /^features\/([^/]+)\//.exec(file)?.[1] ?? []);
  const others = Object.keys(listed).filter((name) => {
    const [first] = listed[name]?.paths ?? [];
    return first && files.some((file) => file.startsWith(first));
  });
  return Object.fromEntries([...features, ...others].map((name) => [name, listed[name] ?? {}]));
}

/** Those that are meant for an app. */
export function listFeatures(parts: Parts): string[] {
  return Object.keys(parts).filter((name) => parts[name]?.question);
}

export function listRemovable(commit: string): string[] {
  return Object.keys(readParts(commit));
}

/** The parts of a starter's commit that this project lacks. */
export function listMissing(commit: string): string[] {
  const kept = listRemovable("HEAD");
  return listRemovable(commit).filter((name) => !kept.includes(name));
}

/** The name that `init` gave this project, if it has run. */
export function readAppName(commit = "HEAD"): string | undefined {
  const manifest: { ecp?: { app?: string } } = JSON.parse(git("show", `${commit}:package.json`));
  return manifest.ecp?.app;
}
