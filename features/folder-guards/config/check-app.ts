import path from "node:path";
import { generateInterceptionRoutesRewrites } from "next/dist/lib/generate-interception-routes-rewrites.js";
import type { Needs, Rewrite, Route } from "../protocol/routes";
import { folderOf, listAppFiles, type AppFile } from "../../../lib/config/app-files";
import type { Fault } from "../../../lib/config/check-guards";
import { stopAt } from "../../../lib/config/check-source";
import { BY_HAND, SIGNED_IN } from "./find-checks";
import { findLeaning } from "./find-leaning";
import { listActions } from "./list-actions";
import { isRenderedFor, listPublicFiles, listRoutes, type RouteFile } from "./list-routes";
import { findExposed, listFence } from "./past-proxy";
import * as reading from "./read-file";
import type { ReadFile } from "./read-file";
import { Source } from "./source";

export interface AppFacts {
  staticPages: string[];
  guards?: string[];
  pageExtensions?: string[];
  hasRewrites?: boolean;
  /** Whether next.config.ts sets headers, and so may give a handler a policy of its own. */
  hasHeaders?: boolean;
  /** Those of `next.config.ts`, in Next.js's order, once it has asked for them. */
  rewrites?: Rewrite[];
}

/** What `proxy.ts` and `next.config.ts` need to know of the source. */
export interface App {
  routes: Route[];
  /** The rewrites that Next.js makes for intercepting routes. */
  interceptions: Rewrite[];
  fence: Rewrite[];
  /** The server actions whose callers expect a refusal as a result, each as `file#export`. */
  guardedActions: string[];
  /** Whether there are no others. */
  hasOnlyGuardedActions?: boolean;
  /** The files that would lose a protection without this feature. */
  leaning?: Fault[];
}

const KIT_PAGES =
  /^app\/\(protected\)\/(admin|ecp-refusal|account(\/(activity|devices|keys|receipts|recovery))?)\/page\.tsx?$/;

let latest: { key: string; source: Source; app: App } | undefined;

/** Throws, naming each file that could leak or fail. The answer is kept until a file changes. */
export function readApp(root: string, facts: AppFacts): App {
  const listed = listAppFiles(root, facts.pageExtensions);
  const key = JSON.stringify([root, facts, listed, listPublicFiles(root)]);
  if (latest?.key === key && latest.source.isCurrent()) return latest.app;
  const names = listed.map(({ name }) => name).filter((name) => /\.[jt]sx?$/.test(name));
  const source = new Source(root, names);
  latest = { key, source, app: describeApp(source, listed, facts) };
  return latest.app;
}

function describeApp(source: Source, listed: AppFile[], facts: AppFacts): App {
  const { root } = source;
  const read = listed.map((file) => reading.readFile(source, file, listed));
  const files = read.map((file) => ({ ...file, ...describeRoute(source, file, read, facts) }));
  const routes = listRoutes(root, files);
  const pages = files.filter(({ kind }) => kind === "page");
  const interceptions = generateInterceptionRoutesRewrites([...new Set(pages.map(addressOf))]);
  const exposed = findExposed(files, routes, facts.rewrites ?? [], interceptions);

  const problems = files.flatMap((file) => {
    const unseen = [...exposed].find(([route]) => isRenderedFor(route, file))?.[1];
    const advice = findLeak(source, file, files, unseen) ?? findStaticMistake(file, files);
    return advice ? { file: file.name, advice } : [];
  });
  stopAt(problems);

  const actions = listActions(source);
  const guarded = actions.filter(({ node }) => reading.isGuardedAction(source, node));
  return {
    routes,
    interceptions,
    fence: listFence(root, files),
    guardedActions: guarded.map(({ file, name }) => `${file}#${name}`),
    hasOnlyGuardedActions: guarded.length === actions.length,
    leaning: findLeaning(source, files, routes, facts),
  };
}

const addressOf = ({ segments }: AppFile): string => `/${segments.join("/")}`;

function guardsOver(
  file: AppFile,
  files: ReadFile[],
): { name: string; needs?: Needs; by: string; isSuspected?: boolean }[] {
  const guards = files
    .flatMap((layout) => layout.guards.map((guard) => ({ ...guard, by: layout.name })))
    .filter(({ folder }) => file.name.startsWith(folder));
  const group = { name: SIGNED_IN, needs: {}, by: "(protected)" };
  return file.isInProtected ? [group, ...guards] : guards;
}

function describeRoute(
  source: Source,
  file: ReadFile,
  files: ReadFile[],
  facts: AppFacts,
): Partial<RouteFile> {
  const guards = [...guardsOver(file, files), ...reading.guardsOverMetadata(source, file)];
  const hasAny = (...names: string[]): boolean => names.some((name) => file.exports.has(name));
  const isStatic = ["force-static", "error"].includes(reading.readOption(file, "dynamic") ?? "");
  return {
    needs: guards.flatMap(({ needs }) => needs ?? []),
    isCached: file.kind === "metadata" || isStatic || hasAny("revalidate", "generateStaticParams"),
    usesNonce: [...file.exports.values()].some((it) => it.getSourceFile().text.includes("x-nonce")),
    handler: file.kind === "route" && (facts.hasHeaders || hasAny("POST")) ? file.name : undefined,
    hasIds: hasAny("generateImageMetadata", "generateSitemaps"),
  };
}

/**
 * Next.js renders a page and its layouts side by side, and sends the rest if one of them refuses.
 * So each guard over a file is either made by the proxy, or must be made by the file itself.
 */
function findLeak(
  source: Source,
  file: ReadFile,
  files: ReadFile[],
  unseen?: string,
): string | undefined {
  const guards = guardsOver(file, files);
  for (const { name, by, isSuspected } of guards) {
    if (!unseen && guards.some((it) => it.name === name && it.needs)) continue;
    // The kit's pages know what they need, whatever the app's frame asks for.
    if (KIT_PAGES.test(file.name) && path.posix.dirname(by) === "app/(protected)") continue;
    const entry = reading.findUnguarded(source, file, name);
    if (!entry || (isSuspected && !reading.findUnguarded(source, file, BY_HAND))) continue;
    if (isSuspected) {
      return `must make the same check in its export \`${entry}\`, since \`${name}\` in ${by} protects only that file. If it is no check of the user, put \`// Not a guard.\` above it.`;
    }
    const call =
      file.kind === "route"
        ? name.replace("requireSession(", "protectedRoute(…, ").replace(", )", ")")
        : name;
    const cure = name === BY_HAND ? "make the same check" : `use \`${call}\``;
    const reason =
      unseen ?? `proxy.ts cannot repeat that check of ${by}, which protects only itself`;
    return `must ${cure} in its export \`${entry}\`, since ${reason}.`;
  }
}

function findStaticMistake(page: ReadFile & RouteFile, files: ReadFile[]): string | undefined {
  if (page.kind !== "page" || !page.needs?.length) return undefined;
  const layouts = files.filter((it) => it.kind === "layout" && page.name.startsWith(folderOf(it)));
  const modes = [page, ...layouts].map((file) => reading.readOption(file, "dynamic"));
  return modes.includes("force-static")
    ? "cannot be static: a guard needs the request."
    : undefined;
}
