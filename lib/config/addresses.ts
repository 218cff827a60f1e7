// The addresses of an app's files. They decide a policy and a limit on bodies, and never who gets in.
import { readFileSync } from "node:fs";
import path from "node:path";
import { listAppFiles, listFilesIn, type AppFile } from "./app-files";

/** A route handler or a file of `public/`. */
export interface Handler {
  pattern: string;
  /** Whether it reads the nonce, for scripts in HTML of its own. */
  usesNonce: boolean;
}

/** A regular expression for the paths at which a page or a handler answers. */
export function patternOf({ segments }: AppFile): string {
  const parts = segments.map((segment) => {
    if (segment.startsWith("[[...")) return "(/.*)?";
    if (segment.startsWith("[...")) return "/.+";
    return segment.startsWith("[") ? "/[^/]+" : `/${escape(segment.replace(/^%5F/, "_"))}`;
  });
  return `${parts.join("")}/?`;
}

/** At each segment a name comes first, then `[a]`, `[...a]` and `[[...a]]`. */
function rankOf({ segments }: AppFile): string {
  const marks = ["", "[", "[...", "[[..."];
  return segments.map((it) => marks.findLastIndex((mark) => it.startsWith(mark))).join("");
}

/** The page or handler that suits a path best. */
export function findFileAt(files: AppFile[], address: string): AppFile | undefined {
  return files
    .filter(
      (it) => /^(page|route)$/.test(it.kind) && new RegExp(`^${patternOf(it)}$`).test(address),
    )
    .toSorted((a, b) => rankOf(a).localeCompare(rankOf(b)))[0];
}

/** proxy.ts takes every other address for a page's. */
export function listHandlers(root: string, extensions?: string[]): Handler[] {
  const files = listAppFiles(root, extensions);
  const handlers = files
    .filter(({ kind, segments }) => kind === "route" && !/^(api|ecp)\/./.test(segments.join("/")))
    .map((handler) => {
      const rivals = files.filter((it) => it.kind === "page" && takesAddressesOf(it, handler));
      return {
        pattern: `^${rivals.map((it) => `(?!${patternOf(it)}$)`).join("")}${patternOf(handler)}$`,
        usesNonce: readFileSync(path.join(root, handler.name), "utf8").includes("x-nonce"),
      };
    });
  const names = listFilesIn(root, "public").map(escape).join("|");
  const fixed = names ? ["^/(api|ecp)/.", `^/(${names})$`] : ["^/(api|ecp)/."];
  return [...fixed.map((pattern) => ({ pattern, usesNonce: false })), ...handlers];
}

/** As `/login` does beside a handler at `/[code]`. */
function takesAddressesOf(page: AppFile, handler: AppFile): boolean {
  const isDynamic = (segment: string): boolean => segment.startsWith("[");
  const differs = (segment: string, at: number): boolean =>
    !isDynamic(segment) && !isDynamic(page.segments[at] ?? "") && segment !== page.segments[at];
  return rankOf(page) < rankOf(handler) && !handler.segments.some(differs);
}

export function escape(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}
