import { withoutBasePath } from "./base-path";

/** The request header in which `proxy.ts` tells a guard which page was asked for. */
export const PATH_HEADER = "x-ecp-path";

const HOME = "/dashboard";
const BASE = "https://site.invalid";

/** Where to go after sign-in: the path asked for if it is on this site, else the dashboard. */
export function returnPath(asked: unknown): string {
  if (typeof asked !== "string" || !asked.startsWith("/") || !URL.canParse(asked, BASE))
    return HOME;
  // Parsing settles the backslashes, tabs and dot segments that turn a path into another host.
  const { origin, pathname, search, hash } = new URL(asked, BASE);
  return origin === BASE && !pathname.startsWith("//") ? pathname + search + hash : HOME;
}

/** The same for Auth.js's `callbackUrl`, which can be a whole address, base path included. */
export function callbackPath(asked: unknown, origin: string): string {
  if (typeof asked !== "string") return HOME;
  const path = asked.startsWith(origin) ? asked.slice(origin.length) || "/" : asked;
  return returnPath(withoutBasePath(path));
}
