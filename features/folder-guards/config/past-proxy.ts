// The ways to a route that `proxy.ts` does not see.
import { existsSync } from "node:fs";
import path from "node:path";
import { findRoutes, type Rewrite, type Rewrites, type Route } from "../protocol/routes";
import { listFiles, type AppFile } from "../../../lib/config/app-files";
import { toPattern } from "./list-routes";
import { readOption, type ReadFile } from "./read-file";

const UNSEEN = ["api", "ecp", "_next"];
const REST = "[...rest]";
const FENCE = {
  source: `/:root(${UNSEEN.join("|")}|__nextjs[^/]*)/:rest*`,
  destination: "/ecp/not-found",
};

const isDynamic = (segment = ""): boolean => segment.startsWith("[");

/**
 * Rewrites that keep those addresses from a first segment such as `[team]`. Next.js tries them
 * before any dynamic route, so each one that belongs there comes first, as a rewrite to itself.
 */
export function listFence(root: string, files: AppFile[]): Rewrite[] {
  const addresses = files.filter(({ kind }) => kind !== "layout");
  if (!addresses.some(({ segments }) => isDynamic(segments[0]))) return [];

  const pages = path.join(root, "pages");
  const older = (existsSync(pages) ? listFiles(pages) : []).filter((name) =>
    /\.[jt]sx?$/.test(name),
  );
  const sources = [
    ...addresses.map(({ segments }) => segments),
    ...older.map((name) => name.replace(/(\/index)?\.\w+$/, "").split("/")),
  ]
    .filter((segments) => UNSEEN.includes(segments[0] ?? "") && segments.some(isDynamic))
    .map((segments) => `/${segments.map(toSource).join("/")}`);
  return [...sources.map((source) => ({ source, destination: source })), FENCE];
}

function toSource(segment: string, at: number): string {
  if (segment.startsWith("[[...")) return `:p${at}*`;
  if (segment.startsWith("[...")) return `:p${at}+`;
  return isDynamic(segment) ? `:p${at}` : encodeURI(segment).replace(/[:()*+?]/g, "\\$&");
}

/** The app's own fallbacks for those addresses still get their turn. */
export function withFence(own: Rewrites, fence: Rewrite[]): Rewrites {
  if (fence.length === 0) return own;
  const fallbacks = own.fallback.filter(({ source }) => /^\/(api|ecp|_next)\//.test(source));
  // Next.js adds the base path to each one in place.
  const added = structuredClone([...fence.slice(0, -1), ...fallbacks, FENCE]);
  return { ...own, afterFiles: [...own.afterFiles, ...added] };
}

/** The pages and handlers that a request can still reach unscreened, each with the reason. */
export function findExposed(
  files: ReadFile[],
  routes: Route[],
  rewrites: Rewrite[],
  interceptions: Rewrite[],
): Map<ReadFile, string> {
  const exposed = new Map<ReadFile, string>();
  const expose = (reason: string, test: (file: ReadFile) => boolean): void =>
    files.filter((it) => it.kind !== "layout" && test(it)).forEach((it) => exposed.set(it, reason));
  const unseen = [...UNSEEN];

  for (const { source, destination } of rewrites) {
    if (!destination.startsWith("/") || !canStartWith(source, unseen)) continue;
    const address = destination.replace(/[?#].*/, "");
    const segments = address.split("/").slice(1);
    unseen.push(segments[0]?.toLowerCase() ?? "");
    const shape = segments.map((it) => (it.includes(":") ? REST : it));
    expose(`the rewrite of ${source} can lead to it past proxy.ts`, (file) =>
      shape.includes(REST)
        ? canOverlap(file.segments, shape)
        : findRoutes(routes, address).some(({ pattern }) => pattern === toPattern(file)),
    );
  }
  for (const { source, destination } of interceptions) {
    // If the first segment stays as it is, the fence holds.
    if (!canStartWith(source, unseen) || source.split("/")[1] === destination.split("/")[1])
      continue;
    expose("it can intercept an address past proxy.ts", ({ name }) => name.includes("/(."));
  }
  for (const fixed of files.filter((file) => readOption(file, "dynamicParams") === "false")) {
    const shape = fixed.kind === "layout" ? [...fixed.segments, REST] : fixed.segments;
    const folder = `${path.posix.dirname(fixed.name)}/`;
    expose(
      `Next.js can hand it an address that ${fixed.name} turns down`,
      (file) =>
        !file.name.startsWith(folder) &&
        file.segments.some(isDynamic) &&
        canOverlap(file.segments, shape),
    );
  }
  expose("proxy.ts sees nothing under /api and /ecp", (it) =>
    UNSEEN.includes(it.segments[0] ?? ""),
  );
  return exposed;
}

/** A first segment that is neither a name nor a list of names, as in `:lang(en|uk)`, can be any. */
function canStartWith(source: string, names: string[]): boolean {
  const [, name, list] = /^\/(?:([\w.%-]*)|(?::\w+)?\(([\w|-]+)\))(?:\/|$)/.exec(source) ?? [];
  return (name ?? list)?.split("|").some((it) => names.includes(it.toLowerCase())) ?? true;
}

/** Whether one address could suit both lists of segments. */
function canOverlap([a, ...restOfA]: string[], [b, ...restOfB]: string[]): boolean {
  if (a?.includes("[...") || b?.includes("[...")) return true;
  if (a === undefined || b === undefined) return a === b;
  return (a === b || isDynamic(a) || isDynamic(b)) && canOverlap(restOfA, restOfB);
}
