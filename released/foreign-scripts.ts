import type { ReadFile } from "@/features/folder-guards/config/read-file";
import type { Source } from "@/features/folder-guards/config/source";
import * as check from "@/lib/config/check-source";
import { Modules } from "@/lib/config/modules";
import { findThirdPartyScripts } from "@/lib/config/third-party-scripts";

/** @deprecated `withEcp` warns by itself. */
export function warnOfScripts({ root }: Source, files: ReadFile[]): void {
  const names = files.map(({ name }) => name);
  check.warnOfScripts(findThirdPartyScripts(new Modules(root), names));
}
