import { readdirSync } from "node:fs";
import path from "node:path";

const KINDS: [RegExp, AppFile["kind"]][] = [
  [/^page\.([jt]sx?|mdx?)$/, "page"],
  [/^route\.[jt]sx?$/, "route"],
  // These are rendered along with a page, and have no address of their own.
  [/^(layout|template|default|loading|not-found|forbidden)\.[jt]sx?$/, "layout"],
  [
    /^(favicon|manifest|robots|sitemap|(apple-)?icon\d?|(opengraph|twitter)-image\d?)\.\w+$/,
    "metadata",
  ],
];

/** A file under `app/` to which Next.js gives a meaning. */
export interface AppFile {
  /** Such as `app/(protected)/notes/[id]/page.tsx`. */
  name: string;
  kind: "page" | "route" | "layout" | "metadata";
  /** The parts of its address: no groups and no slots. */
  segments: string[];
  isInProtected: boolean;
}

export function listAppFiles(root: string): AppFile[] {
  return listFiles(path.join(root, "app")).flatMap((name) => {
    const folders = name.split("/").slice(0, -1);
    const kind = KINDS.find(([pattern]) => pattern.test(path.posix.basename(name)))?.[1];
    if (!kind || folders.some((folder) => folder.startsWith("_"))) return [];
    return {
      name: `app/${name}`,
      kind,
      segments: folders.filter((folder) => !/^\([^.].*\)$|^@/.test(folder)),
      isInProtected: folders.includes("(protected)"),
    };
  });
}

export function listFiles(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.map((name) => name.replaceAll(path.sep, "/"));
}
