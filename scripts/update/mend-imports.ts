// The map of moved modules serves only `@/` paths. An import by a relative path is rewritten.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { git, tryGit } from "../git";
import { projectPath } from "../launcher/project";
import { replaceImports } from "../remove/edits";
import { readMovedModules } from "../remove/moved-modules";

const ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", ".mjs", "/index.ts", "/index.tsx", "/index.js"];

interface Moves {
  /** For each old path, such as `lib/old`, the path that gives its names now. */
  paths: Map<string, string>;
  /** The folder of the map, which also holds the wrappers for names that are gone. */
  folder: string;
}

/** Gives the files that it has changed. `starter` is the commit that the project has merged. */
export function mendImports(starter: string): string[] {
  const moves = readMoves(starter);
  if (!moves) return [];
  const kit = new Set(git("ls-tree", "-rz", "--name-only", starter).split("\0"));
  // A file that is as the starter has it needs nothing, whatever its text looks like.
  const own = git("diff", "-z", "--name-only", "--no-renames", "--diff-filter=AM", starter, "HEAD");
  return own
    .split("\0")
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file))
    .filter((file) => {
      const code = readFileSync(projectPath(file), "utf8");
      const mended = replaceImports(code, (given) => mend(given, file, moves, kit.has(file)));
      if (mended !== code) writeFileSync(projectPath(file), mended);
      return mended !== code;
    });
}

function readMoves(starter: string): Moves | undefined {
  const moved = readMovedModules((file) => tryGit("show", `${starter}:${file}`).stdout);
  if (!moved) return undefined;
  // What the project has removed cannot take an import.
  const present = [...moved.targets].filter(([, now]) => isModule(now));
  const paths = new Map(present.map(([old, now]) => [old.slice(2), now.replace(/\.tsx?$/, "")]));
  return { paths, folder: `${path.posix.dirname(moved.file)}/` };
}

function mend(given: string, file: string, { paths, folder }: Moves, isKits: boolean): string {
  if (given.startsWith("@/")) {
    const isLost = !existsSync(projectPath(folder)) && !isModule(given.slice(2));
    const now = isLost && paths.get(given.slice(2));
    return now ? `@/${now}` : given;
  }
  if (!given.startsWith(".")) return given;
  const from = (importer: string): string => path.posix.join(importer, "..", given);
  // A wrapper has names that its module has lost, which only the owner's code can want.
  const needsWrapper = !isKits && paths.get(from(file))?.startsWith(folder);
  if (isModule(from(file)) && !needsWrapper) return given;

  // Git carries the owner's lines along when it moves a file of the kit.
  const earlier = [...paths].filter(([, now]) => file.startsWith(`${now}.`)).map(([old]) => old);
  for (const target of [file, ...earlier].map(from)) {
    const now = paths.get(target.replace(/\.[jt]sx?$/, ""));
    if (now ?? isModule(target)) return `@/${now ?? target}`;
  }
  return given;
}

function isModule(name: string): boolean {
  return ENDINGS.some((it) =>
    statSync(projectPath(name + it), { throwIfNoEntry: false })?.isFile(),
  );
}
