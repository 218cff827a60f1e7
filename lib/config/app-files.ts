import { readdirSync } from "node:fs";
import path from "node:path";
import { isMetadataRouteFile } from "next/dist/lib/metadata/is-metadata-route.js";

const KINDS: [RegExp, AppFile["kind"]][] = [
  [/^page\.([jt]sx?|mdx?)$/, "page"],
  [/^route\.[jt]sx?$/, "route"],
  // These are rendered along with a page, and have no address of their own.
  [/^(layout|template|default|loading|not-found|forbidden|unauthorized)\.[jt]sx?$/, "layout"],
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
    const kind = isMetadataRouteFile(`/${name}`, ["js", "jsx", "ts", "tsx"], true)
      ? "metadata"
      : KINDS.find(([pattern]) => pattern.test(path.posix.basename(name)))?.[1];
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
