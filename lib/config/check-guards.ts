// The rule: whatever answers asks for itself. Next.js renders a page and its layouts side by side,
// and sends the rest when one of them refuses. A handler has no layout at all.
import type { Node } from "typescript";
import { folderOf, type AppFile } from "./app-files";
import { findStrayCheck } from "./layout-checks";
import { runsCode, SIGNED_IN, UNREADABLE, type GuardReader } from "./leading-guards";
import { bodyOf, partsOf, says } from "./modules";
import { ts } from "./typescript";

/** The exports that Next.js runs for a request. "*" could be any of them. */
const ANSWERS =
  /^(default|generate(Metadata|Viewport|ImageMetadata)|GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|\*)$/;
const CONSTANTS = /^(metadata|viewport)$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;

export interface Fault {
  file: string;
  /** What to do about it, as the rest of a sentence that begins with the file's name. */
  advice: string;
  /** Whether it lacks one of the guards that next.config.ts names. */
  lacksOwnGuard?: boolean;
}

export function findGuardFaults(reader: GuardReader, files: AppFile[]): Fault[] {
  const layouts = files.filter(isLayout).map((file) => {
    const entry = entriesOf(reader, file).get("default");
    return { file, entry, asks: entry ? reader.askedFirst(entry) : [] };
  });
  const stray = layouts.flatMap(({ file, entry }) =>
    entry ? checkLayout(reader, file, entry) : [],
  );
  const missing = files.flatMap((file) => {
    const inherited = layouts.filter((it) => isBeneath(file, it.file)).flatMap(({ asks }) => asks);
    return checkFile(reader, file, file.isInProtected ? [SIGNED_IN, ...inherited] : inherited);
  });
  return [...stray, ...missing];
}

const isLayout = ({ name }: AppFile): boolean => /\/(layout|template)\.[^/]+$/.test(name);

/** A template stands inside the layout of its own folder. */
function isBeneath(file: AppFile, layout: AppFile): boolean {
  const folder = folderOf(layout);
  if (file.name.startsWith(`${folder}layout.`)) return file === layout;
  return file.name.startsWith(folder);
}

/** What a file runs on the server, each judged by its target if it is a re-export. */
export function entriesOf(reader: GuardReader, { name }: AppFile): Map<string, Node> {
  if (!SCRIPT.test(name)) return new Map();
  const { modules } = reader;
  const isExempt = (entry: Node): boolean =>
    modules.trail(entry).some((it) => says(it.getSourceFile(), "use client")) ||
    reader.isCallOf(modules.define(entry), "components/language/titled.ts", "titled");
  const entries = [...modules.exportsOf(modules.read(name))]
    .filter(([key, entry]) => (ANSWERS.test(key) || CONSTANTS.test(key)) && !isExempt(entry))
    .map(([key, entry]) => [key, modules.define(entry)] as const);
  return new Map(entries);
}

function checkLayout(reader: GuardReader, { name: file }: AppFile, entry: Node): Fault[] {
  if (!bodyOf(entry))
    return [{ file, advice: "must export a plain function, so that its guards can be read." }];
  const check = findStrayCheck(reader, entry);
  if (!check) return [];
  const [line] = check.getText().split("\n");
  const advice =
    `has \`${line}\`, which protects no file beneath it. Make it a guard that the layout begins ` +
    "with: `requireSession` with literal options, or a function that `guards` in next.config.ts " +
    "names. If it is no check of the user, put `// Not a guard.` above it.";
  return [{ file, advice }];
}

function checkFile(reader: GuardReader, file: AppFile, inherited: string[]): Fault[] {
  const entries = entriesOf(reader, file);
  const page = file.kind === "page" ? entries.get("default") : undefined;
  // A page's guard does not hold back its metadata either.
  const needs = new Set([...inherited, ...(page ? reader.askedFirst(page) : [])]);
  needs.delete(UNREADABLE);
  if (needs.size === 0) return [];
  if (!isReadable(reader, file))
    return [{ file: file.name, advice: "must be a module whose exports begin with a guard." }];

  return [...entries].flatMap(([key, entry]): Fault | [] => {
    const asked = reader.askedFirst(entry);
    const missing = [...needs].filter((need) => !asked.includes(need));
    if (missing.length === 0 || readsNoData(file, key, entry)) return [];
    const lacksOwnGuard = missing.some((it) => !it.startsWith("requireSession("));
    return { file: file.name, advice: advise(file, key, missing), lacksOwnGuard };
  });
}

/** An image that is a file reads no data. Markdown and CommonJS could, unseen. */
function isReadable({ modules }: GuardReader, { name, kind }: AppFile): boolean {
  if (!SCRIPT.test(name)) return kind === "metadata";
  const file = modules.read(name);
  const hasAnswer = [...modules.exportsOf(file).keys()].some((key) => ANSWERS.test(key));
  return hasAnswer && !/\bmodule\.exports\b|^\s*exports\./m.test(file.text);
}

/** A constant, or the markup of a layout, that calls nothing and names only its own props. */
function readsNoData({ kind }: AppFile, key: string, entry: Node): boolean {
  const parts = partsOf(entry);
  if (parts.some((it) => runsCode(it) || ts.isAwaitExpression(it))) return false;
  if (CONSTANTS.test(key)) return true;
  if (kind !== "layout" || !ts.isFunctionLike(entry)) return false;
  const props = entry.parameters.flatMap(partsOf).filter(ts.isIdentifier);
  return parts.filter(ts.isIdentifier).every((word) => {
    const { name, tagName } = word.parent as { name?: Node; tagName?: Node };
    if (word === tagName) return /^[a-z]/.test(word.text);
    const isLabel = word === name && !ts.isShorthandPropertyAssignment(word.parent);
    return isLabel || props.some(({ text }) => text === word.text);
  });
}

function advise({ kind }: AppFile, key: string, missing: string[]): string {
  // Any guard asks for a sign-in, and one with arguments for what it asks without them.
  const isImplied = (need: string): boolean =>
    missing.some(
      (it) =>
        it !== need && (need === SIGNED_IN || it.startsWith(need.replace(/(…|true }).$/, ""))),
    );
  const calls = missing.filter((need) => !isImplied(need));
  const lines = calls.map((call) => `await ${call};`).join(" ");
  if (key === "*") return "must name the exports that it takes from a package, and guard them.";
  if (CONSTANTS.test(key))
    return `must compute its \`${key}\` in a generate… function that begins with \`${lines}\`.`;
  const options = /^requireSession\((.*)\)$/.exec(calls.length === 1 ? calls.join() : "")?.[1];
  if (kind === "route" && options !== undefined)
    return `must export \`${key} = protectedRoute(handler${options && `, ${options}`})\`.`;
  const what = key === "default" ? "its default export" : `\`${key}\``;
  return `must begin ${what} with \`${lines}\`${kind === "layout" ? ', or say "use client"' : ""}.`;
}
