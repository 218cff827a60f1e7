import path from "node:path";
import { generateInterceptionRoutesRewrites } from "next/dist/lib/generate-interception-routes-rewrites.js";
import { isStaticPage } from "../protocol/app-options";
import { findRoute, type Needs, type Rewrite, type Route } from "../protocol/routes";
import { listAppFiles, type AppFile } from "./app-files";
import { BY_HAND, SIGNED_IN } from "./find-checks";
import { warnOfScripts } from "./foreign-scripts";
import { listPublicFiles, listRoutes, toPattern, type RouteFile } from "./list-routes";
import { findExposed, listFence } from "./past-proxy";
import * as reading from "./read-file";
import type { ReadFile } from "./read-file";
import { Source } from "./source";

export interface AppFacts {
  staticPages: string[];
  hasRewrites?: boolean;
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
}

const KIT_PAGES =
  /^app\/\(protected\)\/(admin|ecp-refusal|account(\/(activity|devices|keys|receipts|recovery))?)\/page\.tsx?$/;

let latest: { key: string; source: Source; app: App } | undefined;

/** Throws, naming each file that could leak or fail. The answer is kept until a file changes. */
export function readApp(root: string, facts: AppFacts): App {
  const listed = listAppFiles(root);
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
  const files = read.map((file) => ({ ...file, ...describeRoute(source, file, read) }));
  const routes = listRoutes(root, files);
  const pages = files.filter(({ kind }) => kind === "page");
  const interceptions = generateInterceptionRoutesRewrites([...new Set(pages.map(addressOf))]);
  const exposed = findExposed(files, routes, facts.rewrites ?? [], interceptions);

  const problems = files.flatMap((file) => {
    const unseen = [...exposed].find(([route]) => isRenderedFor(route, file))?.[1];
    const problem =
      findLeak(source, file, files, unseen) ?? findStaticMistake(file, files, routes, facts);
    return problem ? `${file.name} ${problem}` : [];
  });
  if (problems.length > 0)
    throw new Error(["Mend these (see docs/making-it-yours.md):", ...problems].join("\n  "));

  // A script stays in the document when a link leads on to a page that takes a key.
  const strict = pages.filter((page) => !isStaticPage(addressOf(page), facts.staticPages));
  const isShown = (file: AppFile): boolean => strict.some((page) => isRenderedFor(page, file));
  warnOfScripts(source, files.filter(isShown));

  const guardedActions = source
    .filesThatSay("use server")
    .flatMap((file) =>
      [...source.exportsOf(file)].flatMap(([name, node]) =>
        reading.isGuardedAction(source, node) ? `${file}#${name}` : [],
      ),
    );
  return { routes, interceptions, fence: listFence(root, files), guardedActions };
}

const addressOf = ({ segments }: AppFile): string => `/${segments.join("/")}`;

const folderOf = ({ name }: AppFile): string => `${path.posix.dirname(name)}/`;

function isRenderedFor(route: AppFile, file: AppFile): boolean {
  if (file.kind !== "layout") return toPattern(route) === toPattern(file);
  return route.kind === "page" && route.name.startsWith(folderOf(file).replace(/\/@.*/, "/"));
}

function guardsOver(
  file: AppFile,
  files: ReadFile[],
): { name: string; needs?: Needs; by: string }[] {
  const guards = files
    .flatMap((layout) => layout.guards.map((guard) => ({ ...guard, by: layout.name })))
    .filter(({ folder }) => file.name.startsWith(folder));
  const group = { name: SIGNED_IN, needs: {}, by: "(protected)" };
  return file.isInProtected ? [group, ...guards] : guards;
}

function describeRoute(source: Source, file: ReadFile, files: ReadFile[]): Partial<RouteFile> {
  const guards = [...guardsOver(file, files), ...reading.guardsOverMetadata(source, file)];
  const hasAny = (...names: string[]): boolean => names.some((name) => file.exports.has(name));
  const isStatic = ["force-static", "error"].includes(reading.readOption(file, "dynamic") ?? "");
  return {
    needs: guards.flatMap(({ needs }) => needs ?? []),
    isCached: file.kind === "metadata" || isStatic || hasAny("revalidate", "generateStaticParams"),
    usesNonce: [...file.exports.values()].some((it) => it.getSourceFile().text.includes("x-nonce")),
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
  for (const { name, by } of guards) {
    if (!unseen && guards.some((it) => it.name === name && it.needs)) continue;
    // The kit's pages know what they need, whatever the app's frame asks for.
    if (KIT_PAGES.test(file.name) && path.posix.dirname(by) === "app/(protected)") continue;
    const entry = reading.findUnguarded(source, file, name);
    if (!entry) continue;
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

function findStaticMistake(
  page: ReadFile & RouteFile,
  files: ReadFile[],
  routes: Route[],
  { staticPages }: AppFacts,
): string | null {
  if (page.kind !== "page") return null;
  const address = addressOf(page);
  const isCovered = (path: string): boolean => isStaticPage(path, staticPages);
  const isNamed = staticPages.some((it) => findRoute(routes, it)?.pattern === toPattern(page));
  const isListed = isNamed || isCovered(address);
  const layouts = files.filter((it) => it.kind === "layout" && page.name.startsWith(folderOf(it)));
  const modes = [page, ...layouts].map((file) => reading.readOption(file, "dynamic"));
  const isStatic = modes.includes("force-static");

  if ((isListed || isStatic) && (page.isInProtected || page.name.includes("/(auth)/"))) {
    return "cannot be static: it can take a key file, and so needs the strict policy.";
  }
  if (isStatic && page.needs?.length) return "cannot be static: a guard needs the request.";
  // With no page to try at the build, Next.js takes it for static, and fails on each request.
  const params = reading.readOption(page, "generateStaticParams") ?? "";
  if (!modes.some(Boolean) && /^[^]{0,80}(return|=>)\s*\[\s*\]/.test(params)) {
    return 'has no static params, so it needs `export const dynamic`: "force-static" or "force-dynamic".';
  }
  if (!isStatic)
    return isListed
      ? 'is in staticPages, so it needs `export const dynamic = "force-static"`.'
      : null;

  // `[[...slug]]` also answers at its parent's address.
  const parent = address.replace(/\/\[\[.*/, "") || "/";
  if (isListed && (parent === address || isCovered(parent))) return null;
  return `is static, so add each path at which it answers (${address}) to staticPages in next.config.ts.`;
}
