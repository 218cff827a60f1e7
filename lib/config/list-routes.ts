import { existsSync, statSync } from "node:fs";
import path from "node:path";
import type { Route } from "../protocol/routes";
import { listFiles, type AppFile } from "./app-files";

const open = (pattern: string): Route => ({ pattern, isPage: false, isProtected: false });

/** In Next.js's order: its own addresses, `public/`, and then the routes by precedence. */
export function listRoutes(root: string, files: AppFile[]): Route[] {
  const routes = files
    .filter(({ kind }) => kind !== "layout")
    .sort((a, b) => rank(a).localeCompare(rank(b)))
    .map((file) => ({
      pattern: toPattern(file),
      isPage: file.kind === "page",
      isProtected: file.isInProtected,
    }));
  return [open("^/(_next/|__nextjs)"), ...listShadowedFiles(root, routes), ...routes];
}

/** Those in `public/` that would be taken for a protected route, such as `/products/[id]`. */
function listShadowedFiles(root: string, routes: Route[]): Route[] {
  const folder = path.join(root, "public");
  const patterns = routes.filter((it) => it.isProtected).map((it) => new RegExp(it.pattern));
  return (existsSync(folder) ? listFiles(folder) : [])
    .filter((name) => patterns.some((pattern) => pattern.test(`/${name}`)))
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .map((name) => open(`^/(${[...new Set([name, encodeURI(name)])].map(escape).join("|")})$`));
}

/** At each segment a name comes first, then `[a]`, `[...a]` and `[[...a]]`. */
function rank({ segments, kind, isInProtected }: AppFile): string {
  const ranks = segments.map(
    (it) => ["", "[", "[...", "[[..."].findLastIndex((mark) => it.startsWith(mark)) + 2,
  );
  return [...ranks, kind === "metadata" ? 2 : "", isInProtected ? 0 : 1].join("");
}

export function toPattern({ name, segments, kind, isInProtected }: AppFile): string {
  const parts = segments.map((segment) => {
    if (segment.startsWith("[[...")) return "(/[^]*)?";
    if (segment.startsWith("[...")) return "/[^]+";
    return segment.startsWith("[") ? "/[^/]+" : `/${escape(segment.replace(/^%5F/, "_"))}`;
  });
  if (kind !== "metadata") return `^${parts.join("")}/?$`;
  // Next.js adds an ending to a metadata file's name, and inside a group a hash.
  const rest = isInProtected ? "[-./][^]*" : "(-\\w{6})?(\\.\\w+)?";
  return `^${parts.join("")}/${path.posix.parse(name).name}${rest}$`;
}

function escape(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}
