import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";

const PAGE_EXTENSIONS = ["tsx", "ts", "jsx", "js"];

const KINDS: [RegExp, AppFile["kind"]][] = [
  [/^page$/, "page"],
  [/^route$/, "route"],
  // These are rendered along with a page, and have no address of their own.
  [/^(layout|template|default|loading|not-found|forbidden|unauthorized)$/, "layout"],
  [/^(sitemap|(icon|apple-icon|opengraph-image|twitter-image)\d?)$/, "metadata"],
];
const METADATA_AT_ROOT = /^(robots|manifest|favicon)\.\w+$/;
const METADATA_ENDINGS = ["ico", "jpg", "jpeg", "png", "gif", "svg", "xml"];

/** A file under `app/` to which Next.js gives a meaning. */
export interface AppFile {
  /** Such as `app/(protected)/notes/[id]/page.tsx`. */
  name: string;
  kind: "page" | "route" | "layout" | "metadata";
  /** The parts of its address: no groups and no slots. */
  segments: string[];
  isInProtected: boolean;
}

export function listAppFiles(root: string, extensions = PAGE_EXTENSIONS): AppFile[] {
  return listFilesIn(root, "app").flatMap((name) => {
    const folders = name.split("/").slice(0, -1);
    const kind = METADATA_AT_ROOT.test(name) ? "metadata" : kindOf(name, extensions);
    if (!kind || folders.some((folder) => folder.startsWith("_"))) return [];
    return {
      name: `app/${name}`,
      kind,
      segments: folders.filter((folder) => !/^\([^.].*\)$|^@/.test(folder)),
      isInProtected: folders.includes("(protected)"),
    };
  });
}

function kindOf(name: string, extensions: string[]): AppFile["kind"] | undefined {
  const [stem = "", ...rest] = path.posix.basename(name).split(".");
  const ending = rest.join(".");
  const kind = KINDS.find(([pattern]) => pattern.test(stem))?.[1];
  const isImage = kind === "metadata" && METADATA_ENDINGS.includes(ending);
  const isMarkdown = kind === "page" && /^mdx?$/.test(ending);
  return isImage || isMarkdown || extensions.includes(ending) ? kind : undefined;
}

/** Such as `app/(protected)/notes/`. */
export function folderOf({ name }: AppFile): string {
  return `${path.posix.dirname(name)}/`;
}

/** The files in one of the project's folders, which need not exist. */
export function listFilesIn(root: string, name: string): string[] {
  const folder = path.join(root, name);
  const entries = existsSync(folder) ? listFiles(folder) : [];
  return entries.filter((entry) =>
    statSync(path.join(folder, entry), { throwIfNoEntry: false })?.isFile(),
  );
}

export function listFiles(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.map((name) => name.replaceAll(path.sep, "/"));
}
