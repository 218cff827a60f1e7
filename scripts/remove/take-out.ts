import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { projectPath, SetupError } from "../launcher/project";
import * as edits from "./edits";

/** What a name takes along beside its folder. A path is a pattern for the start of a file's name. */
type Removable = Record<string, { paths?: string[]; packages?: string[]; scripts?: string[] }>;

const MAP = "released/paths.json";

/** Takes features out of the project in `root`. Refuses if what stays would still need one. */
export async function takeOut(root: string, files: string[], names: string[]): Promise<void> {
  const read = (file: string): string => readFileSync(path.join(root, file), "utf8");
  const table = JSON.parse(read("scripts/remove/removable.json")) as Removable;
  const listed = (kind: keyof Removable[string]): string[] =>
    names.flatMap((name) => table[name]?.[kind] ?? []);
  // A test that is named `with-passkeys` needs that feature beside its own.
  const own = names.flatMap((name) => [`features/${name}/`, `features/.*/with-${name}[./]`]);
  const pattern = new RegExp(`^(${[...own, ...listed("paths")].join("|")})`);
  const gone = new Set(files.filter((file) => pattern.test(file)));

  const moved: Record<string, string[]> = files.includes(MAP)
    ? JSON.parse(read(MAP)).compilerOptions.paths
    : {};

  /** Whether an import or a link in that file leads only to what goes. */
  const goneFrom = (file: string) => (given: string) => {
    if (listed("packages").some((name) => `${given}/`.startsWith(`${name}/`))) return true;
    const [folder, rest] = moved[given] ? [MAP, moved[given][0]!] : [file, given];
    const target = rest.startsWith("@/") ? rest.slice(2) : path.posix.join(folder, "..", rest);
    const named = files.filter(
      (it) => it.startsWith(target) && /^(\.tsx?$|\/|$)/.test(it.slice(target.length)),
    );
    return named.length > 0 && named.every((it) => gone.has(it));
  };
  const usesGone = (file: string, text: string): boolean =>
    /\.([jt]sx?|mjs)$/.test(file) && edits.importsOf(text).some(goneFrom(file));

  for (const file of files.filter((it) => usesGone(it, read(it)))) {
    const isHandOver = file.startsWith("app/") && edits.onlyHandsOver(read(file));
    if (isHandOver || file.startsWith("released/")) gone.add(file);
  }

  function edit(file: string, text: string): string {
    const isGone = goneFrom(file);
    if (file.endsWith(".md")) return edits.withoutLinks(text, isGone);
    if (file === ".ci/run") return edits.withoutSteps(text, goneFrom("."));
    if (file === MAP) return edits.withoutKeys(text, Object.keys(moved).filter(isGone));
    if (file === "tsconfig.json" && gone.has(MAP)) return edits.withoutMap(text);
    if (file === "package.json")
      return edits.withoutKeys(text, [...listed("packages"), ...listed("scripts")]);
    const unplugged = /^features\/[^/]+$/.test(file) ? edits.withoutPlugs(text, names) : text;
    return usesGone(file, unplugged) ? edits.withoutImports(unplugged, isGone) : unplugged;
  }

  const prettier = await import("prettier");
  const needy: string[] = [];
  for (const file of files.filter((it) => !gone.has(it))) {
    const text = edit(file, read(file));
    if (usesGone(file, text)) needy.push(file);
    if (text === read(file)) continue;
    const filepath = projectPath(file);
    const options = { ...(await prettier.resolveConfig(filepath)), filepath };
    const formatted = file.includes(".ci/run") ? text : await prettier.format(text, options);
    writeFileSync(path.join(root, file), formatted);
  }
  if (needy.length > 0) {
    const cause = `Nothing was removed, since these files use what would go with ${names.join(", ")}:`;
    throw new SetupError([cause, ...needy].join("\n  "));
  }
  for (const file of gone) rmSync(path.join(root, file));
  if (listed("packages").length > 0 && files.includes("package-lock.json")) pruneLockFile(root);
}

function pruneLockFile(cwd: string): void {
  const command = "npm install --package-lock-only --ignore-scripts --prefer-offline --no-audit";
  // Windows starts npm only through a shell.
  const { status, stderr } = spawnSync(command, { cwd, shell: true, encoding: "utf8" });
  if (status !== 0) throw new SetupError(`Nothing was removed, since npm failed:\n${stderr}`);
}
