import type { Node, SourceFile } from "typescript";
import { partsOf, says, specifierOf, type Modules } from "./modules";
import { ts } from "./typescript";

const LOADERS =
  /^@next\/third-parties|analytics|speed-insights|posthog|plausible|gtag|hotjar|intercom/;

/** The modules that give these layouts and pages a script from another host. */
export function findThirdPartyScripts(modules: Modules, names: string[]): string[] {
  const files = new Set(names.map((name) => modules.read(name)));
  // A set's loop also visits what is added on the way.
  for (const file of files) importsOf(modules, file).forEach((it) => files.add(it));
  return [...files]
    .filter((file) => file.languageVariant === ts.LanguageVariant.JSX)
    .filter((file) => partsOf(file).some((node) => loadsScript(modules, node)))
    .map((file) => modules.fileNameOf(file));
}

/** The project's own. What an action imports never reaches a page. */
export function importsOf(modules: Modules, file: SourceFile): SourceFile[] {
  if (says(file, "use server")) return [];
  const { importedFiles } = ts.preProcessFile(file.text, true, true);
  return importedFiles.flatMap(({ fileName }) => modules.resolve(fileName, file) ?? []);
}

/** A script is the site's own if its address is a path, or if it is inline and names no host. */
function loadsScript(modules: Modules, node: Node): boolean {
  if (!ts.isJsxOpeningLikeElement(node)) return false;
  const { tagName } = node;
  const tag = ts.isPropertyAccessExpression(tagName) ? tagName.expression : tagName;
  const from = specifierOf(modules.define(tag)) ?? "";
  if (from !== "next/script" && tagName.getText() !== "script") return LOADERS.test(from);
  const text = (ts.isJsxOpeningElement(node) ? node.parent : node).getText();
  return !text.includes("ld+json") && /\ssrc=(?!"\/\w)|\/\/[\w-]+\.\w/.test(text);
}
