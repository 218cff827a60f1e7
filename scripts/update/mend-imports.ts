// The map of moved modules serves only `@/` paths. An import by a relative path is rewritten.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { git, tryGit } from "../git";
import { projectPath } from "../launcher/project";
import { replaceImports } from "../remove/edits";

const MAP = "released/paths.json";
const ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", ".mjs", "/index.ts", "/index.tsx", "/index.js"];

/** For each old path, such as `lib/server/sessions`, the path that gives its names now. */
type Moves = Map<string, string>;

/** Gives the files that it has changed. `starter` is the commit that the project has merged. */
export function mendImports(starter: string): string[] {
  const moves = readMoves(starter);
  const kit = new Set(git("ls-tree", "-rz", "--name-only", starter).split("\0"));
  const sources = git("ls-files", "-z").split("\0");
  return sources
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file) && !file.includes("/overlay/"))
    .filter((file) => {
      const code = readFileSync(projectPath(file), "utf8");
      const mended = replaceImports(code, (given) => mend(given, file, moves, kit.has(file)));
      if (mended !== code) writeFileSync(projectPath(file), mended);
      return mended !== code;
    });
}

function readMoves(starter: string): Moves {
  const { status, stdout } = tryGit("show", `${starter}:${MAP}`);
  const paths: Record<string, [string]> =
    status === 0 ? JSON.parse(stdout).compilerOptions.paths : {};
  const targets = Object.entries(paths).map(
    ([old, [now]]) => [old.slice(2), path.posix.join("released", now)] as const,
  );
  // What the project has removed cannot take an import.
  const present = targets.filter(([, now]) => isModule(now));
  return new Map(present.map(([old, now]) => [old, now.replace(/\.tsx?$/, "")]));
}

function mend(given: string, file: string, moves: Moves, isKits: boolean): string {
  if (given.startsWith("@/")) {
    const now =
      !existsSync(projectPath(MAP)) && !isModule(given.slice(2)) && moves.get(given.slice(2));
    return now ? `@/${now}` : given;
  }
  if (!given.startsWith(".")) return given;
  const from = (importer: string): string => path.posix.join(importer, "..", given);
  // A wrapper has names that its module has lost, which only the owner's code can want.
  const needsWrapper = !isKits && moves.get(from(file))?.startsWith("released/");
  if (isModule(from(file)) && !needsWrapper) return given;

  // Git carries the owner's lines along when it moves a file of the kit.
  const earlier = [...moves].filter(([, now]) => file.startsWith(`${now}.`)).map(([old]) => old);
  for (const target of [file, ...earlier].map(from)) {
    const now = moves.get(target.replace(/\.[jt]sx?$/, ""));
    if (now ?? isModule(target)) return `@/${now ?? target}`;
  }
  return given;
}

function isModule(name: string): boolean {
  return ENDINGS.some((it) =>
    statSync(projectPath(name + it), { throwIfNoEntry: false })?.isFile(),
  );
}
