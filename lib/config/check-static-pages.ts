// A static page has no nonce and sees no request, so next.config.ts must name it.
import { isStaticPage } from "../protocol/app-options";
import { findFileAt } from "./addresses";
import { folderOf, type AppFile } from "./app-files";
import type { Fault } from "./check-guards";
import type { GuardReader } from "./leading-guards";
import type { Modules } from "./modules";
import { ts } from "./typescript";

export function findStaticFaults(
  reader: GuardReader,
  files: AppFile[],
  staticPages: string[],
): Fault[] {
  return files.flatMap((file) => {
    const advice = file.kind === "page" && findMistake(reader, file, files, staticPages);
    return advice ? { file: file.name, advice } : [];
  });
}

function findMistake(
  reader: GuardReader,
  page: AppFile,
  files: AppFile[],
  staticPages: string[],
): string | undefined {
  const { modules } = reader;
  const address = `/${page.segments.join("/")}`;
  const isCovered = (path: string): boolean => isStaticPage(path, staticPages);
  const isNamed = (path: string): boolean =>
    findFileAt(files, path)?.segments.join() === page.segments.join();
  const isListed = staticPages.some(isNamed) || isCovered(address);
  const layouts = files.filter((it) => it.kind === "layout" && page.name.startsWith(folderOf(it)));
  const modes = [page, ...layouts].map((file) => readExport(modules, file, "dynamic"));
  const isStatic = modes.includes("force-static");

  if ((isListed || isStatic) && (page.isInProtected || page.name.includes("/(auth)/")))
    return "cannot be static: it can take a key file, and so needs the strict policy.";
  if (isStatic && layouts.some((layout) => hasGuard(reader, layout)))
    return "cannot be static: a guard needs the request.";
  // With no page to try at the build, Next.js takes it for static, and fails on each request.
  const params = readExport(modules, page, "generateStaticParams") ?? "";
  if (!modes.some(Boolean) && /^[^]{0,80}(return|=>)\s*\[\s*\]/.test(params))
    return 'has no static params, so it needs `export const dynamic`: "force-static" or "force-dynamic".';
  if (isListed && !isStatic)
    return 'is in staticPages, so it needs `export const dynamic = "force-static"`.';

  // `[[...slug]]` also answers at its parent's address.
  const parent = address.replace(/\/\[\[.*/, "") || "/";
  if (isStatic && !(isListed && (parent === address || isCovered(parent))))
    return `is static, so add each path at which it answers (${address}) to staticPages in next.config.ts.`;
}

function hasGuard(reader: GuardReader, { name }: AppFile): boolean {
  const entry = reader.modules.exportsOf(reader.modules.read(name)).get("default");
  return entry !== undefined && reader.askedFirst(entry).length > 0;
}

/** The text of an export such as `dynamic`. */
function readExport(modules: Modules, { name }: AppFile, key: string): string | undefined {
  const entry = modules.exportsOf(modules.read(name)).get(key);
  const node = entry && modules.define(entry);
  return node && (ts.isStringLiteralLike(node) ? node.text : node.getText());
}
