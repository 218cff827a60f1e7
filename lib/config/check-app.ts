import { readFileSync } from "node:fs";
import path from "node:path";
import { isStaticPage } from "../protocol/app-options";
import { findRoute, type Route } from "../protocol/routes";
import { listAppFiles, type AppFile } from "./app-files";
import { listRoutes, toPattern } from "./list-routes";
import { countReaders, guardsEachMethod, readGuards, renderedCode, SIGNED_IN } from "./read-guards";

export interface AppFacts {
  staticPages: string[];
  /** Whether `next.config.ts` serves some of the app at other addresses. */
  hasRewrites: boolean;
}

const KIT_PAGES =
  /^app\/\(protected\)\/(admin|account(\/(activity|devices|keys|receipts|recovery))?)\/page\.tsx$/;

type SourceFile = AppFile & { code: string };

/** The app's routes. Throws, naming each file, if one could leak or would fail in production. */
export function checkApp(root: string, facts: AppFacts): Route[] {
  const files = listAppFiles(root).map((file) => ({ ...file, code: readCode(root, file) }));
  const routes = listRoutes(root, files);
  const problems = files.flatMap((file) => {
    const layouts = files.filter(
      ({ kind, name }) => kind === "layout" && file.name.startsWith(`${path.posix.dirname(name)}/`),
    );
    const problem =
      findUnseenFile(file, facts) ??
      findTrustInLayout(file, layouts) ??
      findStaticMistake(file, layouts, routes, facts);
    return problem ? `${file.name} ${problem}` : [];
  });
  if (problems.length === 0) return routes;
  throw new Error(["Mend these (see docs/making-it-yours.md):", ...problems].join("\n  "));
}

function readCode(root: string, { name }: AppFile): string {
  const isCode = /\.([jt]sx?|mdx?)$/.test(name);
  return isCode ? renderedCode(readFileSync(path.join(root, name), "utf8")) : "";
}

/** `proxy.ts` refuses strangers in `(protected)`. What it cannot see must guard itself. */
function findUnseenFile(file: SourceFile, facts: AppFacts): string | null {
  const { kind, code } = file;
  const reason = file.isInProtected && whyUnseen(file, facts);
  if (!reason) return null;
  if (kind === "route") {
    return guardsEachMethod(code)
      ? null
      : `must export each method as \`protectedRoute(…)\`, since ${reason}.`;
  }
  if (readGuards(code).length >= countReaders(kind, code)) return null;
  return `must \`await ${SIGNED_IN}\` in each function that it exports, since ${reason}.`;
}

function whyUnseen({ segments }: AppFile, { hasRewrites }: AppFacts): string | null {
  if (/^(api$|ecp$|\[)/.test(segments[0] ?? ""))
    return "it can answer under /api or /ecp, past proxy.ts";
  if (segments.some((it) => it.startsWith("(."))) return "it answers at another route's address";
  return hasRewrites ? "a rewrite can lead to it past proxy.ts" : null;
}

/** Next.js renders a page and its layouts side by side, and sends the rest if one of them refuses. */
function findTrustInLayout(
  { name, kind, code, isInProtected }: SourceFile,
  layouts: SourceFile[],
): string | null {
  const isRendered = kind === "page" || kind === "layout";
  if (!isRendered || countReaders(kind, code) === 0) return null;

  const own = readGuards(code);
  const isMet = (guard: string): boolean =>
    own.includes(guard) || (guard === SIGNED_IN && (isInProtected || own.length > 0));
  // The kit's pages know what they need, whatever the app's frame asks for.
  for (const layout of KIT_PAGES.test(name) ? [] : layouts) {
    const missing = readGuards(layout.code).find((guard) => !isMet(guard));
    if (missing)
      return `must \`await ${missing}\` as ${layout.name} does: a layout protects only itself.`;
  }
  return null;
}

function findStaticMistake(
  page: SourceFile,
  layouts: SourceFile[],
  routes: Route[],
  { staticPages }: AppFacts,
): string | null {
  if (page.kind !== "page") return null;
  const address = `/${page.segments.join("/")}`;
  const isCovered = (path: string): boolean => isStaticPage(path, staticPages);
  const isNamed = staticPages.some((it) => findRoute(routes, it)?.pattern === toPattern(page));
  const isListed = isNamed || isCovered(address);
  const modes = [page, ...layouts].map(
    ({ code }) => /\bdynamic\s*=\s*["']([\w-]+)/.exec(code)?.[1],
  );
  const isStatic = modes.includes("force-static");

  if ((isListed || isStatic) && (page.isInProtected || page.name.includes("/(auth)/"))) {
    return "cannot be static: it can take a key file, and so needs the strict policy.";
  }
  // With no page to try at the build, Next.js takes it for static, and fails on each request.
  if (
    !modes.some(Boolean) &&
    /\bgenerateStaticParams\b[^]{0,60}(return|=>)\s*\[\s*\]/.test(page.code)
  ) {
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
