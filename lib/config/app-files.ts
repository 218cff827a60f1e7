import { readdirSync } from "node:fs";
import path from "node:path";
import type { Route } from "../protocol/routes";

/** These are rendered along with a page, and have no address of their own. */
const AROUND_PAGE = /^(layout|template|default|loading|not-found|forbidden)\.\w+$/;
const ROUTE_FILE =
  /^(page|route|sitemap|(?:apple-icon|icon|opengraph-image|twitter-image)\d?)\.\w+$/;

/** A page, route handler, layout or metadata file. */
export interface AppFile {
  /** Such as `app/(protected)/notes/[id]/page.tsx`. */
  name: string;
  /** `page`, `route`, `layout` or a metadata file's name. */
  kind: string;
  /** The parts of its address: no groups and no slots. */
  segments: string[];
  isInProtected: boolean;
}

export function listAppFiles(root: string): AppFile[] {
  const names = readdirSync(path.join(root, "app"), { recursive: true, encoding: "utf8" });
  return names.flatMap((name) => {
    const folders = name.split(path.sep);
    const file = folders.pop() ?? "";
    const kind = AROUND_PAGE.test(file) ? "layout" : ROUTE_FILE.exec(file)?.[1];
    if (!kind || folders.some((folder) => folder.startsWith("_"))) return [];
    return {
      name: ["app", ...name.split(path.sep)].join("/"),
      kind,
      segments: folders.filter((folder) => !/^\([^.].*\)$|^@/.test(folder)),
      isInProtected: folders.includes("(protected)"),
    };
  });
}

/** In Next.js's order of precedence: at each segment a name, then `[a]`, `[...a]`, `[[...a]]`. */
export function toRoutes(files: AppFile[]): Route[] {
  const rank = ({ segments, kind, isInProtected }: AppFile): string =>
    segments
      .map((it) => ["[", "[...", "[[..."].findLastIndex((mark) => it.startsWith(mark)) + 3)
      .join("") +
    (isMetadata(kind) ? "2" : "") +
    (isInProtected ? "0" : "1");
  return files
    .filter(({ kind }) => kind !== "layout")
    .sort((a, b) => rank(a).localeCompare(rank(b)))
    .map((file) => ({
      pattern: toPattern(file),
      isPage: file.kind === "page",
      // A first segment such as `[team]` also matches every file in `public/`.
      isProtected: file.isInProtected && !file.segments[0]?.startsWith("["),
    }));
}

function isMetadata(kind: string): boolean {
  return kind !== "page" && kind !== "route";
}

function toPattern({ segments, kind }: AppFile): string {
  const parts = segments.map((segment) => {
    if (segment.startsWith("[[...")) return "(/[^]*)?";
    if (segment.startsWith("[...")) return "/[^]+";
    if (segment.startsWith("[")) return "/[^/]+";
    return `/${segment.replace(/^%5F/, "_").replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}`;
  });
  // Next.js adds a hash or an ending to a metadata file's name.
  return `^${parts.join("")}${isMetadata(kind) ? `/${kind}[-./][^]*` : "/?"}$`;
}
