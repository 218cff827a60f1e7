// What `dev` and `build` ask of the files under app/.
import { isStaticPage } from "../protocol/app-options";
import { folderOf, listAppFiles, type AppFile } from "./app-files";
import { findGuardFaults, type Fault } from "./check-guards";
import { findStaticFaults } from "./check-static-pages";
import { GuardReader } from "./leading-guards";
import { Modules } from "./modules";
import { findThirdPartyScripts } from "./third-party-scripts";

const GUARD_RULE =
  "A layout protects only itself, so each file beneath one needs its guards too (docs/building.md#protect-a-folder).";
const STATIC_RULE = "A static page has no nonce, and sees no request (docs/building.md).";

/** What the checks need from next.config.ts. */
export interface SourceOptions {
  staticPages: string[];
  guards: string[];
  pageExtensions?: string[];
  /** Whether a feature stands in for the kit's guard where a file lacks it. */
  hasFolderGuards?: boolean;
}

/** Throws, naming each file that could leak or fail. */
export function checkSource(root: string, options: SourceOptions): void {
  const { staticPages, hasFolderGuards } = options;
  const files = listAppFiles(root, options.pageExtensions);
  const reader = new GuardReader(new Modules(root), options.guards);
  stopAt(findStaticFaults(reader, files, staticPages), STATIC_RULE);
  stopAt(findGuardFaults(reader, files).filter((it) => it.lacksOwnGuard || !hasFolderGuards));
  warnOfScripts(findThirdPartyScripts(reader.modules, listStrictFiles(files, staticPages)));
}

export function stopAt(faults: Fault[], reason = GUARD_RULE): void {
  if (faults.length > 0) throw new Error(`${reason} Mend these:${describeFaults(faults)}`);
}

export function describeFaults(faults: Fault[]): string {
  return faults.map(({ file, advice }) => `\n  ${file} ${advice}`).join("");
}

/** A script stays in the document when a link leads on to a page that takes a key. */
function listStrictFiles(files: AppFile[], staticPages: string[]): string[] {
  const pages = files.filter(
    ({ kind, segments }) => kind === "page" && !isStaticPage(`/${segments.join("/")}`, staticPages),
  );
  const isShown = (layout: AppFile): boolean =>
    pages.some(({ name }) => name.startsWith(folderOf(layout).replace(/\/@.*/, "/")));
  const layouts = files.filter((file) => file.kind === "layout" && isShown(file));
  return [...pages, ...layouts].map(({ name }) => name);
}

let warned = "";

export function warnOfScripts(names: string[]): void {
  const list = names.join(", ");
  if (list && list !== warned) {
    console.warn(
      `⚠ A third-party script in ${list} also runs on pages that take a key file, and can read the key. For a safe way, see docs/building.md#count-visits.`,
    );
  }
  warned = list;
}
