import { readFileSync } from "node:fs";
import path from "node:path";
import { isStaticPage } from "../protocol/app-options";
import { findRoute, type Route } from "../protocol/routes";
import { listAppFiles, toRoutes, type AppFile } from "./app-files";
import { asksForRole, callsGuard, withoutComments } from "./read-guards";

export interface AppFacts {
  staticPages: string[];
  /** Whether `next.config.ts` serves some of the app at other addresses. */
  hasRewrites: boolean;
}

type SourceFile = AppFile & { code: string };

/** The app's routes. Throws, naming each file, if one could leak or would lose its scripts. */
export function checkApp(root: string, facts: AppFacts): Route[] {
  const files = listAppFiles(root).map((file) => ({ ...file, code: readCode(root, file) }));
  const routes = toRoutes(files);
  const problems = files.flatMap((file) => {
    const layouts = files.filter(
      ({ kind, name }) => kind === "layout" && file.name.startsWith(`${path.posix.dirname(name)}/`),
    );
    const problem =
      findUnseenFile(file, facts) ??
      (file.kind === "page" &&
        (findTrustInLayout(file, layouts) ?? findStaticMistake(file, layouts, facts)));
    return problem ? `${file.name} ${problem}` : [];
  });
  for (const page of facts.staticPages.filter((it) => findRoute(routes, it)?.isProtected)) {
    problems.push(`staticPages lists ${page}, which is in app/(protected).`);
  }
  if (problems.length === 0) return routes;
  throw new Error(["Mend these (see docs/making-it-yours.md):", ...problems].join("\n  "));
}

function readCode(root: string, { name }: AppFile): string {
  const isCode = /\.[jt]sx?$/.test(name);
  return isCode ? withoutComments(readFileSync(path.join(root, name), "utf8")) : "";
}

/** `proxy.ts` refuses strangers in `(protected)`. What it cannot see must guard itself. */
function findUnseenFile(file: SourceFile, facts: AppFacts): string | null {
  const reason = file.isInProtected && whyUnseen(file, facts);
  if (!reason || callsGuard(file.kind, file.code)) return null;
  return file.kind === "route"
    ? `must export each method as \`protectedRoute(…)\`, since ${reason}.`
    : `must \`await requireSession()\` in each function that it exports, since ${reason}.`;
}

function whyUnseen({ segments }: AppFile, { hasRewrites }: AppFacts): string | null {
  if (/^(api$|ecp$|\[)/.test(segments[0] ?? ""))
    return "it can answer under /api or /ecp, past proxy.ts";
  if (segments.some((it) => it.startsWith("(."))) return "it answers at another route's address";
  return hasRewrites ? "a rewrite can lead to it past proxy.ts" : null;
}

/** Next.js renders a page beside its layout, and sends it even if the layout refuses. */
function findTrustInLayout(page: SourceFile, layouts: SourceFile[]): string | null {
  const trusted = layouts.find(({ code }) =>
    asksForRole(code)
      ? !callsGuard("page", page.code.replace(/requireSession\(\s*\)/g, ""))
      : !page.isInProtected && code.includes("requireSession(") && !callsGuard("page", page.code),
  );
  return trusted
    ? `must call the guard of ${trusted.name} itself: a layout protects no page.`
    : null;
}

function findStaticMistake(
  page: SourceFile,
  layouts: SourceFile[],
  facts: AppFacts,
): string | null {
  const address = `/${page.segments.join("/")}`;
  const isListed = isStaticPage(address, facts.staticPages);
  const isStatic = [page, ...layouts].some(({ code }) =>
    /\bdynamic\s*=\s*["']force-static/.test(code),
  );
  if ((isListed || isStatic) && (page.isInProtected || page.name.includes("/(auth)/"))) {
    return "cannot be static: it can take a key file, and so needs the strict policy.";
  }
  if (isListed === isStatic) return null;
  return isListed
    ? 'is in staticPages, so it needs `export const dynamic = "force-static"`.'
    : `is static, so add "${address.replace(/\/\[.*/, "/*")}" to staticPages in next.config.ts.`;
}
