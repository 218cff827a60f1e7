import { existsSync } from "node:fs";
import path from "node:path";
import { git, tryGit } from "../git";
import { SetupError } from "../launcher/project";
import { readAppName } from "../remove/parts";

export interface Starter {
  latest: string;
  /** The starter's commit that this project has. */
  base: string;
  /** For a project without the starter's history: its own commit that brought the starter in. */
  copy?: string;
}

export function fetchStarter(source: string): Starter {
  console.error(`Fetching ${source}, and comparing it with this project…`);
  git("fetch", "--quiet", "--no-tags", "--", existsSync(source) ? path.resolve(source) : source);
  const latest = git("rev-parse", "FETCH_HEAD");
  const base = tryGit("merge-base", "HEAD", latest).stdout.trim();
  return base ? { latest, base } : { latest, ...findCopy(latest) };
}

/** The starter's commit that differs least from the copy. Of equals, the oldest loses nothing. */
function findCopy(latest: string): { copy: string; base: string } {
  const copy = git("rev-list", "--reverse", "HEAD", "--", "scripts/run.mjs").split("\n")[0]!;
  // An app whose first commit came after `init` lacks most of the starter's files.
  const isApp = readAppName(copy) !== undefined;
  const [closest] = git("rev-list", "--reverse", "--topo-order", latest)
    .split("\n")
    .map((base) => ({ base, ...countDifferences(base, copy, isApp) }))
    .sort((a, b) => a.files - b.files || a.lines - b.lines);
  const allFiles = git("ls-tree", "-r", "--name-only", copy).split("\n").length;
  if (!closest || closest.files > allFiles / 2) {
    throw new SetupError("No commit of that repository resembles this project: check GIT_URL.");
  }
  return { copy, base: closest.base };
}

function countDifferences(
  from: string,
  to: string,
  skipsDeleted: boolean,
): { files: number; lines: number } {
  const filter = skipsDeleted ? ["--diff-filter=d"] : [];
  const numbers = git("diff-tree", "-r", "--numstat", ...filter, from, to);
  const counts = [...numbers.matchAll(/^(\S+)\t(\S+)/gm)];
  // A binary file has dashes for counts.
  const lines = counts.reduce((sum, [, added, cut]) => sum + (Number(added) + Number(cut) || 0), 0);
  return { files: counts.length, lines };
}
