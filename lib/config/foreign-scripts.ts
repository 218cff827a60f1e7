import path from "node:path";
import type { Node } from "typescript";
import { packageOf, type ReadFile } from "./read-file";
import type { Source } from "./source";
import { ts } from "./typescript";

const LOADERS =
  /^@next\/third-parties|analytics|speed-insights|posthog|plausible|gtag|hotjar|intercom/;

let warned = "";

/** Names each file that gives these layouts and pages a script from another host. */
export function warnOfScripts(source: Source, files: ReadFile[]): void {
  const names = new Set<string>();
  const note = (node: Node): undefined => {
    if (loadsScript(source, node))
      names.add(path.relative(source.root, node.getSourceFile().fileName));
  };
  for (const node of files.flatMap(({ exports }) => exports.get("default") ?? []))
    source.reaches(node, note);

  const list = [...names].join(", ");
  if (list && list !== warned) {
    console.warn(
      `⚠ A third-party script in ${list} also runs on pages that take a key file, and can read the key. For a safe way, see docs/extending.md#count-visits.`,
    );
  }
  warned = list;
}

/** A script is the site's own if its address is a path, or if it is inline and names no host. */
function loadsScript(source: Source, node: Node): boolean {
  if (!ts.isJsxOpeningLikeElement(node)) return false;
  const from = packageOf(source, node.tagName) ?? "";
  if (from !== "next/script" && node.tagName.getText() !== "script") return LOADERS.test(from);
  const text = (ts.isJsxOpeningElement(node) ? node.parent : node).getText();
  return !text.includes("ld+json") && /\ssrc=(?!"\/\w)|\/\/[\w-]+\.\w/.test(text);
}
