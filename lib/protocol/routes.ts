import type { Rewrite } from "next/dist/lib/load-custom-routes";
import type { IdentityOption } from "./identity";

/** A file under `app/` that answers at an address. */
export interface Route {
  /** A regular expression for its paths. */
  pattern: string;
  isPage: boolean;
  /** Whether `proxy.ts` refuses strangers before the file runs. */
  isProtected: boolean;
  /** What else it asks for there. */
  needs?: Needs[];
  /** Whether Next.js tries it only after the `afterFiles` rewrites. */
  isDynamic?: boolean;
  /** Whether the pattern covers paths that the file does not answer, too. */
  isLoose?: boolean;
  /** Whether Next.js would let a shared cache keep this handler's answer. */
  isCached?: boolean;
  /** Whether this handler reads the nonce, for scripts in HTML of its own. */
  usesNonce?: boolean;
}

/** The options of a guard. */
export type Needs = { role?: string; passkey?: boolean; fresh?: boolean } & IdentityOption;

export type { Rewrite };
export type Rewrites = Record<"beforeFiles" | "afterFiles" | "fallback", Rewrite[]>;

/** The route that answers, of `routes` in Next.js's order of precedence. */
export function findRoute(routes: Route[], path: string): Route | undefined {
  return strictest(findRoutes(routes, path));
}

/** Next.js decodes a path in more than one way, so this gives the routes of every reading. */
export function findRoutes(routes: Route[], path: string): Route[] {
  const bySegment = path.split("/").map((it) => decodeURIComponent(it).replaceAll("/", "%2F"));
  const readings = [path, bySegment.join("/"), decodeURIComponent(path)];
  return [...new Set(readings.flatMap((it) => [it, withoutDataMarks(it)]))].flatMap((reading) => {
    const found = routes.filter(({ pattern }) => new RegExp(pattern).test(reading));
    return found.slice(0, found.findIndex(({ isLoose }) => !isLoose) + 1 || undefined);
  });
}

/** One route in place of several that could answer. It asks for all that any of them does. */
export function strictest(routes: Route[]): Route | undefined {
  const route = routes.find(({ isProtected }) => isProtected) ?? routes[0];
  const isPage = routes.some((it) => it.isPage);
  return route && { ...route, isPage, needs: routes.flatMap(({ needs = [] }) => needs) };
}

/** Next.js also serves a page's data at `/page.rsc`, `/page.segments/…` and `/_next/data/…`. */
export function withoutDataMarks(path: string): string {
  return path
    .replace(/^\/_next\/data\/[^/]+(\/.*)\.json$/, "$1")
    .replace(/\.segments\/.*|(\.prefetch)?\.rsc$/, "")
    .replace(/^\/index$/, "/");
}
