import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { projectPath, SetupError } from "../launcher/project";
import * as edits from "./edits";
import { PARTS_FILE, type Parts } from "./parts";
import { pruneLockFile } from "./prune-lock-file";
import { isScript, Removal } from "./removal";
import { findUnusedMessages } from "./unused-messages";

/** A file that would stay imports one that would go. */
export class StillNeededError extends SetupError {}

/**
 * Takes parts out of the project in `root`, and refuses if what stays would still need one. An app
 * also loses their messages, and their entries in the list of parts.
 */
export async function takeOut(
  root: string,
  files: string[],
  names: string[],
  { isApp = false } = {},
): Promise<void> {
  const read = (file: string): string => readFileSync(path.join(root, file), "utf8");
  const removal = new Removal(files, names, read);
  const staying = files.filter((file) => !removal.gone.has(file));
  const texts = new Map(staying.map((file) => [file, edit(removal, file, read(file))]));

  const needy = [...texts].filter(([file, text]) => removal.isNeededBy(file, text));
  if (needy.length > 0) {
    const cause = `Nothing was changed, since these files use what would go with ${names.join(", ")}:`;
    throw new StillNeededError([cause, ...needy.map(([file]) => file)].join("\n  "));
  }
  if (isApp) {
    dropMessages(removal, texts);
    texts.set(PARTS_FILE, pruneParts(removal, staying));
  }

  for (const [file, text] of texts) {
    if (text !== read(file)) writeFileSync(path.join(root, file), await format(file, text));
  }
  for (const file of removal.gone) rmSync(path.join(root, file));
  const packages = removal.listed("packages");
  if (packages.length > 0 && files.includes("package-lock.json")) pruneLockFile(root, packages);
}

function edit(removal: Removal, file: string, original: string): string {
  const { names, parts, moved, gone } = removal;
  const isGone = (given: string): boolean => removal.isGone(given, file);
  const patterns = names.flatMap((name) => parts[name]?.lines?.[file] ?? []);
  const text = patterns.reduce(edits.withoutLines, original);

  if (file.endsWith(".md")) return edits.withoutLinks(text, isGone);
  if (text.startsWith("#!/usr/bin/env bash"))
    return edits.withoutSteps(text, (word) => removal.isGone(word, "."));
  if (file === moved?.file) {
    const keys = [...moved.targets.keys()].filter(isGone);
    return edits.withoutKeys(
      text,
      keys.map((old) => ["compilerOptions", "paths", old]),
    );
  }
  if (path.posix.basename(file) === "tsconfig.json") {
    const losesMap = file === "tsconfig.json" && moved && gone.has(moved.file);
    return edits.withoutEntries(losesMap ? edits.withoutMap(text) : text, isGone);
  }
  if (file === "package.json") {
    const packages = ["dependencies", "devDependencies", "overrides"].flatMap((group) =>
      removal.listed("packages").map((name) => [group, name]),
    );
    const scripts = removal.listed("scripts").map((name) => ["scripts", name]);
    return edits.withoutKeys(text, [...packages, ...scripts]);
  }
  const unplugged = /^features\/[^/]+$/.test(file) ? edits.withoutPlugs(text, names) : text;
  return removal.isNeededBy(file, unplugged) ? edits.withoutImports(unplugged, isGone) : unplugged;
}

function dropMessages(removal: Removal, texts: Map<string, string>): void {
  const code = [...texts].flatMap(([file, text]) => (isScript(file) ? text : [])).join("\n");
  for (const [file, json] of texts) {
    if (!/^messages\/[^/]+\.json$/.test(file)) continue;
    const unused = findUnusedMessages(JSON.parse(json), removal.listed("messages"), code);
    texts.set(file, edits.withoutKeys(json, unused));
  }
}

/** `add` and `update` read the starter's own list, so the app's needs only what it can still remove. */
function pruneParts({ parts, names }: Removal, files: string[]): string {
  const isUsed = (pattern: string): boolean =>
    files.some((file) => new RegExp(`^(${pattern})`).test(file));
  const kept: Parts = Object.fromEntries(
    Object.entries(parts)
      .filter(([name]) => !names.includes(name))
      .map(([name, part]) => [name, { ...part, paths: part.paths?.filter(isUsed) }]),
  );
  return JSON.stringify(kept, null, 2);
}

async function format(file: string, text: string): Promise<string> {
  const prettier = await import("prettier");
  const filepath = projectPath(file);
  const options = { ...(await prettier.resolveConfig(filepath)), filepath };
  const { inferredParser } = await prettier.getFileInfo(filepath);
  return inferredParser ? prettier.format(text, options) : text;
}
