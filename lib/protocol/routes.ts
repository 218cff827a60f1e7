/** A file under `app/` that answers at an address. */
export interface Route {
  /** A regular expression for its paths. */
  pattern: string;
  isPage: boolean;
  /** Whether `proxy.ts` refuses strangers before the file runs. */
  isProtected: boolean;
}

/**
 * The route that answers, of `routes` in Next.js's order of precedence. Next.js decodes a path in
 * more than one way, so if any reading leads to a protected route, that is the one.
 */
export function findRoute(routes: Route[], path: string): Route | undefined {
  const bySegment = path.split("/").map((it) => decodeURIComponent(it).replaceAll("/", "%2F"));
  const found = [path, bySegment.join("/"), decodeURIComponent(path)]
    .flatMap((reading) => [reading, withoutDataMarks(reading)])
    .map((reading) => routes.find(({ pattern }) => new RegExp(pattern).test(reading)));
  return found.find((route) => route?.isProtected) ?? found.find(Boolean);
}

/** Next.js also serves a page's data at `/page.rsc`, `/page.segments/…` and `/_next/data/…`. */
function withoutDataMarks(path: string): string {
  return path
    .replace(/^\/_next\/data\/[^/]+(\/.*)\.json$/, "$1")
    .replace(/\.segments\/.*|(\.prefetch)?\.rsc$/, "")
    .replace(/^\/index$/, "/");
}
