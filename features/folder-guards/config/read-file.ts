import path from "node:path";
import type { Node } from "typescript";
import type { AppFile } from "../../../lib/config/app-files";
import { BY_HAND, findChecks, SIGNED_IN, type Check } from "./find-checks";
import { bodyOf, resultOf, says, type Source } from "./source";
import { ts } from "../../../lib/config/typescript";

const ANSWERS =
  /^(default|generate(Metadata|Viewport|ImageMetadata)|GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|\*)$/;
const WORDS = /^((props\.)?params$|get(Translations|Locale|Formatter)\()/;
const WITHOUT_DATA =
  /^(react|next|next-intl|use-intl|clsx|tailwind-merge|class-variance-authority)(\/|$)/;

/** A file under `app/`, and what it exports. */
export interface ReadFile extends AppFile {
  exports: Map<string, Node>;
  /** The guards that it seems to put before the files in a folder, such as `app/staff/`. */
  guards: (Check & { folder: string })[];
}

export function readFile(source: Source, file: AppFile, others: AppFile[]): ReadFile {
  const exports = source.exportsOf(file.name);
  const entry = exports.get("default");
  if (!entry || !/\/(layout|template)\.\w+$/.test(file.name))
    return { ...file, exports, guards: [] };

  const folder = `${path.posix.dirname(file.name)}/`;
  const slots = others
    .filter(({ name }) => name.startsWith(`${folder}@`))
    .map(({ name }) => name.slice(folder.length + 1).replace(/\/.*/, ""));
  const guards = ["children", ...new Set(slots)].flatMap((slot) =>
    findChecks(source, entry, slot).map((check) => ({
      ...check,
      // A layout can leave a slot out, so a slot's guard must not close the whole address.
      needs: isInSlot(file) || slot !== "children" ? undefined : check.needs,
      folder: slot === "children" ? folder : `${folder}@${slot}/`,
    })),
  );
  return { ...file, exports, guards };
}

const isInSlot = ({ name }: AppFile): boolean => name.includes("/@");

/** A page's guard does not hold back its own metadata either, so the proxy makes that one too. */
export function guardsOverMetadata(source: Source, file: ReadFile): Check[] {
  const page = file.kind === "page" && !isInSlot(file) && file.exports.get("default");
  const hasMetadata = [...file.exports].some(
    ([name, node]) => /^generate(Metadata|Viewport)$/.test(name) && !isTitle(source, node),
  );
  return page && hasMetadata ? findChecks(source, page).filter(({ needs }) => needs) : [];
}

/** The text of an option such as `export const dynamic`. */
export function readOption({ exports }: ReadFile, name: string): string | undefined {
  const node = exports.get(name);
  return node && (ts.isStringLiteralLike(node) ? node.text : node.getText());
}

/** The first of a file's exports that could give data to someone whom `guard` refuses. */
export function findUnguarded(source: Source, file: ReadFile, guard: string): string | undefined {
  if (/\.mdx?$/.test(file.name)) return "default";
  const isFrame = (name: string): boolean => file.kind === "layout" && name === "default";
  return [...file.exports].find(([name, node]) => {
    if (!ANSWERS.test(name) || isClient(node) || isTitle(source, node)) return false;
    if (isFrame(name) && file.guards.some((it) => it.name === guard)) return false;
    return isFrame(name) ? readsData(source, node, guard) : !makes(source, node, guard);
  })?.[0];
}

/** It goes by the name of the check, and cannot tell whether two that are written out agree. */
export function makes(source: Source, entry: Node, guard: string): boolean {
  return findChecks(source, entry).some(({ name, isSure, isSuspected }) => {
    if (isSuspected) return name === guard;
    if (name === SIGNED_IN) return isSure && guard === SIGNED_IN;
    if (guard === SIGNED_IN) return name !== BY_HAND;
    return guard === BY_HAND || [name, name.replace(/:.*/, " })")].includes(guard);
  });
}

/** Whether a frame, or any server component in it, awaits anything or calls an unknown package. */
function readsData(source: Source, entry: Node, guard: string): boolean {
  if (!bodyOf(entry)) return !makes(source, entry, guard);
  return source.reaches(entry, (node) => {
    if (isClient(node) || says(node, "use server") || says(node.getSourceFile(), "use server"))
      return false;
    if (bodyOf(node) && makes(source, node, guard)) return false;
    if (ts.isAwaitExpression(node)) return !WORDS.test(node.expression.getText()) || undefined;
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
    const from = packageOf(source, node.expression);
    const isLoader = ["fetch", "use", "import"].includes(node.expression.getText());
    return isLoader || (from !== undefined && !WITHOUT_DATA.test(from)) || undefined;
  });
}

export function packageOf(source: Source, node: Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return packageOf(source, node.expression);
  const declaration = ts.findAncestor(source.define(node), ts.isImportDeclaration);
  return declaration?.moduleSpecifier.getText().slice(1, -1);
}

export const isClient = (node: Node): boolean => says(node.getSourceFile(), "use client");

const isTitle = (source: Source, node: Node): boolean =>
  ts.isCallExpression(node) && source.nameOf(node.expression) === "titled";

/** Whether it is `protectedAction(…)`, or the call of a function that ends by returning one. */
export function isGuardedAction(source: Source, node: Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  if (source.nameOf(node.expression) === "protectedAction") return true;
  const result = resultOf(source.define(node.expression));
  return result !== undefined && result !== node && isGuardedAction(source, source.define(result));
}
