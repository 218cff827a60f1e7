import { readFileSync } from "node:fs";
import path from "node:path";
import { isStaticPage } from "../protocol/app-options";
import { findRoute, type Route } from "../protocol/routes";
import { listAppFiles, toRoutes, type AppFile } from "./app-files";

export interface AppFacts {
  staticPages: string[];
  /** Whether `next.config.ts` serves some of the app at other addresses. */
  hasRewrites: boolean;
}

type SourceFile = AppFile & { source: string };

const GUARD = /\bawait\s+(?:Promise\.all\(\[\s*)?require[A-Z]\w*\(/g;
const ROLE_GUARD = /\brequireSession\(\s*\{[^}]*\brole\b/;
const METHOD = /\b(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/;

/** The app's routes. Throws, naming each file, if one could leak or would lose its scripts. */
export function checkApp(root: string, facts: AppFacts): Route[] {
  const files = listAppFiles(root).map((file) => ({ ...file, source: readCode(root, file) }));
  const routes = toRoutes(files);
  const problems = [
    ...files.flatMap((file) =>
      [findMissingGuard(file, files, facts), findStaticMistake(file, files, facts)]
        .filter(Boolean)
        .map((problem) => `${file.name} ${problem}`),
    ),
    ...facts.staticPages
      .filter((page) => findRoute(routes, page)?.isProtected)
      .map((page) => `staticPages lists ${page}, which is in app/(protected).`),
  ];
  if (problems.length === 0) return routes;
  throw new Error(["Mend these (see docs/making-it-yours.md):", ...problems].join("\n  "));
}

function readCode(root: string, { name }: AppFile): string {
  if (!/\.[jt]sx?$/.test(name)) return "";
  return readFileSync(path.join(root, name), "utf8").replace(
    /(^|[\s{;])(\/\/.*|\/\*[^]*?\*\/)/g,
    "$1",
  );
}

function layoutsAbove({ name }: AppFile, files: SourceFile[]): SourceFile[] {
  return files.filter(
    (it) => it.kind === "layout" && name.startsWith(`${path.posix.dirname(it.name)}/`),
  );
}

/** `proxy.ts` refuses strangers in `(protected)`. This covers what it cannot see. */
function findMissingGuard(file: SourceFile, files: SourceFile[], facts: AppFacts): string | null {
  // Next.js renders a page beside its layout, and sends it even if the layout refuses.
  for (const layout of file.kind === "page" ? layoutsAbove(file, files) : []) {
    const isLacking = ROLE_GUARD.test(layout.source)
      ? !callsGuard(file, file.source.replace(/requireSession\(\s*\)/g, ""))
      : !file.isInProtected && layout.source.includes("requireSession(") && !callsGuard(file);
    if (isLacking)
      return `must call the guard of ${layout.name} itself: a layout protects no page.`;
  }

  const reason = file.isInProtected && whyUnseen(file, facts);
  if (!reason || callsGuard(file)) return null;
  const guard =
    file.kind === "route"
      ? "export each method as `protectedRoute(…)`"
      : "`await requireSession()` in each function that it exports";
  return `must ${guard}, since ${reason}.`;
}

function whyUnseen({ segments }: AppFile, { hasRewrites }: AppFacts): string | null {
  if (/^(api$|ecp$|\[)/.test(segments[0] ?? "")) return "proxy.ts sees nothing under /api or /ecp";
  if (segments.some((it) => it.startsWith("(."))) return "it answers at another route's address";
  return hasRewrites ? "a rewrite can lead to it past proxy.ts" : null;
}

function callsGuard({ kind, source }: SourceFile, code = source): boolean {
  const guards = code.match(GUARD)?.length ?? 0;
  if (kind === "route") {
    const exports = code.match(/\bexport\s+(?:\{[^}]*\}|\*|[^=(]*(?:=\s*\w+|\())/g) ?? [];
    const open = exports.filter(
      (it) => (METHOD.test(it) || it.endsWith("*")) && !/=\s*(protectedRoute|GET|POST)$/.test(it),
    );
    return open.length <= (open.every((it) => it.includes("function")) ? guards : 0);
  }
  // A layout that awaits nothing has no data to leak, and an image file has no code.
  const isNeeded = kind === "layout" ? /\bawait\b/.test(source) : /\bexport\b/.test(source);
  return guards >= Number(isNeeded) + Number(/\bgenerateMetadata\b/.test(source));
}

function findStaticMistake(file: SourceFile, files: SourceFile[], facts: AppFacts): string | null {
  if (file.kind !== "page") return null;
  const address = `/${file.segments.join("/")}`;
  const isListed = isStaticPage(address, facts.staticPages);
  const isStatic = [file, ...layoutsAbove(file, files)].some(({ source }) =>
    /\bdynamic\s*=\s*["']force-static/.test(source),
  );
  if ((isListed || isStatic) && (file.isInProtected || file.name.includes("/(auth)/"))) {
    return "cannot be static: it can take a key file, and so needs the strict policy.";
  }
  if (isListed === isStatic) return null;
  return isListed
    ? 'is in staticPages, so it needs `export const dynamic = "force-static"`.'
    : `is static, so add "${address.replace(/\/\[.*/, "/*")}" to staticPages in next.config.ts.`;
}
