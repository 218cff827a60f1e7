// A file leans on its folder's guard if the proxy withholds something that the file itself would give.
import path from "node:path";
import type { Node } from "typescript";
import { entriesOf, findGuardFaults, type Fault } from "../../../lib/config/check-guards";
import { GuardReader } from "../../../lib/config/leading-guards";
import { Modules } from "../../../lib/config/modules";
import { importsOf } from "../../../lib/config/third-party-scripts";
import { ts } from "../../../lib/config/typescript";
import { findRoute, type Needs, type Route } from "../protocol/routes";
import type { AppFacts } from "./check-app";
import { SIGNED_IN } from "./find-checks";
import { listActions, type Action } from "./list-actions";
import { isRenderedFor, toPattern, type RouteFile } from "./list-routes";
import { makes, type ReadFile } from "./read-file";
import { resultOf, type Source } from "./source";

type File = ReadFile & RouteFile;
/** What the proxy asks for before each file runs, each thing named by its call. */
type Screened = Map<File, string[]>;

export function findLeaning(
  source: Source,
  files: File[],
  routes: Route[],
  facts: AppFacts,
): Fault[] {
  const reader = new GuardReader(new Modules(source.root), facts.guards ?? []);
  const screened = new Map(files.map((file) => [file, screenOf(file, files, routes)]));
  const faults = findGuardFaults(reader, files);
  const others = files
    .filter((file) => !faults.some((it) => it.file === file.name))
    .flatMap((file) => {
      const advice =
        findUnasked(source, reader, file, screened.get(file) ?? []) ??
        findPolicyLoss(reader, file, routes, facts);
      return advice ? { file: file.name, advice } : [];
    });
  const actions = listActions(source).flatMap((it) => checkAction(source, reader, it, screened));
  return [...faults, ...others, ...actions];
}

/** The guards over the file, and those that all of its addresses have, as from a slot beside it. */
function screenOf(file: File, files: File[], routes: Route[]): string[] {
  const addresses = files.filter((it) => it.kind !== "layout" && isRenderedFor(it, file));
  const needs = addresses.map((it) => {
    const route = routes.find(({ pattern }) => pattern === toPattern(it));
    return toCalls(route?.needs ?? []);
  });
  return [...new Set([...toCalls(file.needs ?? []), ...inAll(needs)])];
}

function toCalls(needs: Needs[]): string[] {
  const calls = needs
    .flatMap(Object.entries)
    .map(([key, value]) => `requireSession({ ${key}: ${JSON.stringify(value)} })`);
  return needs.length > 0 ? [SIGNED_IN, ...calls] : [];
}

function inAll([first = [], ...rest]: string[][]): string[] {
  return first.filter((call) => rest.every((calls) => calls.includes(call)));
}

/** Fixed text counts too, which the starter's own check lets pass. */
function findUnasked(
  source: Source,
  reader: GuardReader,
  file: File,
  calls: string[],
): string | undefined {
  if (calls.length === 0) return undefined;
  if (!/\.[jt]sx?$/.test(file.name)) return "cannot have a guard, so anyone could fetch it.";
  for (const [key, entry] of entriesOf(reader, file)) {
    const asked = reader.askedFirst(entry);
    const hasOwnGuard = asked.some((it) => !it.startsWith("requireSession("));
    const isMade = (call: string): boolean =>
      asked.includes(call) || (hasOwnGuard && makes(source, file.exports.get(key) ?? entry, call));
    const missing = calls.findLast((call) => !isMade(call));
    if (missing && /^(metadata|viewport)$/.test(key))
      return `has a constant \`${key}\`, which anyone could read. Use \`titled()\`, or a generate… function that begins with \`await ${missing};\`.`;
    if (missing) return `must begin its export \`${key}\` with \`await ${missing};\`.`;
    if (file.kind === "route" && !reader.isCallOf(entry, "lib/server/guards.ts", "protectedRoute"))
      return `must wrap \`${key}\` in \`protectedRoute\`, which answers 401 and refuses other origins.`;
  }
}

function findPolicyLoss(
  { modules }: GuardReader,
  file: File,
  routes: Route[],
  { staticPages }: AppFacts,
): string | undefined {
  if (file.kind === "route" && file.usesNonce && !modules.read(file.name).text.includes("x-nonce"))
    return "must read `x-nonce` itself, to get the policy that has the nonce.";
  if (file.kind !== "page" || !file.needs?.length) return undefined;
  const covering = staticPages.find((page) => {
    const start = page.split("/").slice(1, -1);
    const address = `/${[...start, ...file.segments.slice(start.length)].join("/")}`;
    const isBelow = page.endsWith("/*") && file.segments.length > start.length;
    return isBelow && findRoute(routes, address)?.pattern === toPattern(file);
  });
  return covering && `answers below ${covering} of staticPages, where the policy is weaker.`;
}

/** An action could be called only at the addresses that import it, and the proxy screened those. */
function checkAction(
  source: Source,
  reader: GuardReader,
  action: Action,
  screened: Screened,
): Fault[] {
  const asked = askedBy(source, reader, action.node);
  const unasked = [...new Set([...screened.values()].flat())].filter((it) => !asked.includes(it));
  const uses = ([file]: [File, string[]]): boolean =>
    [...file.exports.values()].some(
      (entry) =>
        entry === action.node || source.reaches(entry, (it) => it === action.node || undefined),
    );
  const missing = unasked.findLast((call) => {
    const files = [...screened].filter(([{ kind }]) => kind === "page" || kind === "layout");
    const behind = files.filter(([, calls]) => calls.includes(call)).map(([file]) => file.name);
    const open = files.filter(([, calls]) => !calls.includes(call));
    return importsFile(reader.modules, behind, action.file) && !open.some(uses);
  });
  if (!missing) return [];
  const advice = `must have the action \`${action.name}\` ask for what its pages do: \`${missing}\`.`;
  return [{ file: action.file, advice }];
}

function importsFile(modules: Modules, names: string[], target: string): boolean {
  const files = new Set(names.map((name) => modules.read(name)));
  for (const file of files) importsOf(modules, file).forEach((it) => files.add(it));
  return [...files].some(({ fileName }) => fileName === path.resolve(modules.root, target));
}

/** Follows a helper such as `adminAction` to the `protectedAction` that it returns. */
function askedBy(source: Source, reader: GuardReader, node: Node, depth = 0): string[] {
  if (!ts.isCallExpression(node)) return reader.askedFirst(node);
  const name = source.nameOf(node.expression);
  const options = { protectedAction: node.arguments[2], signedAction: node.arguments[0] };
  if (name === "protectedAction" || name === "signedAction")
    return reader.readOptions(options[name]);
  const result = resultOf(source.define(node.expression));
  return result && depth < 10 ? askedBy(source, reader, source.define(result), depth + 1) : [];
}
