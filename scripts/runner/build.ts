import { statSync } from "node:fs";
import path from "node:path";
import { interruption } from "../launcher/interruption";
import { ProgramFailure, programPath } from "../launcher/programs";
import { PROJECT_ROOT } from "../launcher/project";
import { startChild } from "@/test/support/child";
import { entriesUnder } from "./entries";

const NOT_BUILT_FROM = [
  /^(docs|e2e|examples|test|test-results|playwright-report)(\/|$)/,
  /^features\/[^/]+\/tests(\/|$)/,
  /^(vitest|playwright|eslint)\.config\./,
  /\.(test|spec)\.tsx?$|(^|\/)README\.md$|^\.git$|\.DS_Store$/,
  // The build and the type check write these. The first two follow from files that do count.
  /^lib\/server\/generated(\/|$)|^messages(\/.*\.d\.json\.ts)?$|^next-env\.d\.ts$|\.tsbuildinfo$/,
];

/** Whether a build finished, and no source has changed since it began. */
export function isBuildCurrent(root = PROJECT_ROOT): boolean {
  const changedAt = (file: string): number | undefined =>
    statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs;
  // Next.js writes the one as it starts, and the other after the last step that can fail.
  const startedAt = changedAt(".next/package.json");
  if (!startedAt || !changedAt(".next/export-marker.json")) return false;
  // A folder's own date tells of a file that was deleted or moved.
  return entriesUnder(root)
    .filter((entry) => !NOT_BUILT_FROM.some((pattern) => pattern.test(entry)))
    .every((entry) => (changedAt(entry) ?? 0) <= startedAt);
}

/** Builds while other tests run, and holds its output back so that the two do not mix. */
export function startBuild(): { finish(): Promise<void>; stop(): Promise<void> } {
  console.log("Building the app in the background…");
  const child = startChild(process.execPath, [programPath("next"), "build"], {
    cwd: PROJECT_ROOT,
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  interruption().addEventListener("abort", () => void child.stop());
  return {
    async finish() {
      const status = await child.ended;
      console.log(child.output());
      if (status !== 0) throw new ProgramFailure(status ?? 1);
    },
    stop: () => child.stop(),
  };
}
