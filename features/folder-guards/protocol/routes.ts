import type { Rewrite } from "next/dist/lib/load-custom-routes";
import type { IdentityOption } from "@/lib/protocol/identity";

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
  /** The handler's name, if it needs to be told from a page also where a rewrite leads to it. */
  handler?: string;
}

/** The options of a guard. */
export type Needs = { role?: string; passkey?: boolean; fresh?: boolean } & IdentityOption;

export type { Rewrite };
export type Rewrites = Record<"beforeFiles" | "afterFiles" | "fallback", Rewrite[]>;

/** The route that answers, of `routes` in Next.js's order of precedence. */
export function findRoute(routes: Route[], path: string): Route | undefined {
  return strictest(findRoutes(routes, path));
}

/**
 * Next.js decodes a path in more than one way, and a host's router may ignore letter case. So this
 * gives the routes of every reading.
 */
export function findRoutes(routes: Route[], path: string): Route[] {
  const bySegment = path.split("/").map((it) => decodeURIComponent(it).replaceAll("/", "%2F"));
  const decodings = [path, bySegment.join("/"), decodeURIComponent(path)];
  const readings = new Set(decodings.flatMap((it) => [it, withoutJson(it), withoutDataMarks(it)]));
  const find = (reading: string, flags: string): Route[] => {
    const found = routes.filter(({ pattern }) => new RegExp(pattern, flags).test(reading));
    return found.slice(0, found.findIndex(({ isLoose }) => !isLoose) + 1 || undefined);
  };
  return [...readings].flatMap((it) => [
    ...find(it, ""),
    ...find(it, "i").filter(({ isProtected }) => isProtected),
  ]);
}

/** One route in place of several that could answer. It asks for all that any of them does. */
export function strictest(routes: Route[]): Route | undefined {
  const route = routes.find(({ isProtected }) => isProtected) ?? routes[0];
  const isPage = routes.some((it) => it.isPage);
  return route && { ...route, isPage, needs: routes.flatMap(({ needs = [] }) => needs) };
}

/** Next.js also serves a page's data at `/page.rsc`, `/page.segments/…` and `/_next/data/…`. */
export function withoutDataMarks(path: string): string {
  return withoutJson(path)
    .replace(/\.segments\/.*|(\.prefetch)?\.rsc$/, "")
    .replace(/^\/index$/, "/");
}

const withoutJson = (path: string): string =>
  path.replace(/^\/_next\/data\/[^/]+(\/.*)\.json$/, "$1");

/** The handlers to which a rewrite leads from an address that proxy.ts sees. */
export function findRewrittenHandlers(routes: Route[], rewrites: Rewrite[]): string[] {
  const addresses = rewrites
    .filter(({ source, destination }) => !/^\/(api|ecp)\//.test(source) && destination[0] === "/")
    .map(({ destination }) => destination.replace(/[?#].*/, ""));
  const leadsTo = ({ pattern }: Route, address: string): boolean =>
    address.includes(":")
      ? pattern.replaceAll("\\", "").startsWith(`^${address.replace(/\/?:.*/, "")}`)
      : new RegExp(pattern).test(address);
  return routes.flatMap((route) =>
    route.handler && addresses.some((it) => leadsTo(route, it)) ? route.handler : [],
  );
}
