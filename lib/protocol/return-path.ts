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

/** A page's address, with the way back. Proxies refuse a line of 8 KiB, so a longer way is cut. */
export function withReturn(page: string, path: string | null): string {
  const whole = returnPath(path);
  const ways = [whole, whole.replace(/\?.*/, "")].map((next) => `${new URLSearchParams({ next })}`);
  return `${page}?${ways.find(({ length }) => length <= 7_000) ?? new URLSearchParams({ next: HOME })}`;
}
