import path from "node:path";
import * as metadata from "next/dist/lib/metadata/get-metadata-route.js";
import { escapeStringRegexp as escape } from "next/dist/shared/lib/escape-regexp.js";
import type { Route } from "../protocol/routes";
import { folderOf, listFilesIn, type AppFile } from "../../../lib/config/app-files";

/** What reading a file adds to its name. */
export interface RouteFile
  extends AppFile, Pick<Route, "needs" | "isCached" | "usesNonce" | "handler"> {
  /** A metadata file that answers at several addresses, each with an id. */
  hasIds?: boolean;
}

const open = (pattern: string): Route => ({ pattern, isPage: false, isProtected: false });

/** In Next.js's order: its own addresses, `public/`, and then the routes by precedence. */
export function listRoutes(root: string, files: RouteFile[]): Route[] {
  const answering = files.filter(({ kind }) => kind !== "layout");
  const routes = answering
    .toSorted((a, b) => rank(a).localeCompare(rank(b)))
    .map((file): Route => {
      const shown = answering.filter((other) => isShownWith(file, other));
      return {
        pattern: toPattern(file),
        isPage: file.kind === "page",
        isProtected: shown.some(isGuarded),
        needs: shown.flatMap(({ needs = [] }) => needs),
        isDynamic: file.hasIds || file.segments.some((it) => it.startsWith("[")),
        isLoose: file.kind === "metadata" && isGuarded(file),
        isCached: file.isCached,
        usesNonce: file.usesNonce,
        handler: file.handler,
      };
    });
  const names = new Set(listPublicFiles(root).flatMap((name) => [name, encodeURI(name)]));
  const inPublic = names.size > 0 ? [open(`^/(${[...names].map(escape).join("|")})$`)] : [];
  return [open("^/(_next/image$|__nextjs)"), ...inPublic, ...routes];
}

const isGuarded = (file: RouteFile): boolean => file.isInProtected || Boolean(file.needs?.length);

/** One address shows the pages of all its slots, and a catch-all where it has no page of its own. */
function isShownWith(file: AppFile, other: AppFile): boolean {
  const [parent, slot] = file.name.split("/@");
  const isBeside = slot && other.name.startsWith(`${parent}/`) && other.name.includes("[...");
  const pattern = toPattern(other);
  return isBeside
    ? new RegExp(pattern).test(`/${file.segments.join("/")}`)
    : pattern === toPattern(file);
}

export function isRenderedFor(route: AppFile, file: AppFile): boolean {
  if (file.kind !== "layout") return toPattern(route) === toPattern(file);
  return route.kind === "page" && route.name.startsWith(folderOf(file).replace(/\/@.*/, "/"));
}

export function listPublicFiles(root: string): string[] {
  return listFilesIn(root, "public");
}

/** At each segment a name comes first, then `[a]`, `[...a]` and `[[...a]]`. */
function rank({ segments, kind, isInProtected }: AppFile): string {
  const ranks = segments.map(
    (it) => ["", "[", "[...", "[[..."].findLastIndex((mark) => it.startsWith(mark)) + 2,
  );
  return [...ranks, kind === "metadata" ? 2 : "", isInProtected ? 0 : 1].join("");
}

export function toPattern(file: RouteFile): string {
  const { name, segments, kind } = file;
  const parts = segments.map((segment) => {
    if (segment.startsWith("[[...")) return "(/[^]*)?";
    if (segment.startsWith("[...")) return "/[^]+";
    return segment.startsWith("[") ? "/[^/]+" : `/${escape(segment.replace(/^%5F/, "_"))}`;
  });
  if (kind !== "metadata") return `^${parts.join("")}/?$`;
  if (isGuarded(file)) return `^${parts.join("")}/${path.posix.parse(name).name}([-./][^]*)?$`;
  // Next.js adds an ending to a metadata file's name, and inside a group a hash.
  const page = metadata.normalizeMetadataRoute(name.replace(/^app|\.[jt]sx?$/g, ""));
  const served = metadata.normalizeMetadataPageToRoute(page, file.hasIds ?? false).split("/");
  const rest = file.hasIds ? `${escape(served.at(-3) ?? "")}/[^/]+` : escape(served.at(-2) ?? "");
  return `^${parts.join("")}/${rest}$`;
}
