// `npm test`, and `npm test -- PATH…`.
import { generateClientIfStale } from "../launcher/prisma-client";
import { runProgram } from "../launcher/programs";
import { joinSharedServer } from "@/test/support/database";
import { isBuildCurrent, startBuild } from "./build";
import { chooseEverydayTests, chooseTests } from "./choose";

export async function run(paths: string[]): Promise<void> {
  const isWhole = paths.length === 0;
  const { onSource, onBuild, inBrowser, needsDatabase } = isWhole
    ? chooseEverydayTests()
    : chooseTests(paths);
  if (inBrowser) (await import("./browser")).ensureBrowser();
  generateClientIfStale();

  // The whole suite always builds, so that its verdict never rests on the dates of files.
  const mustBuild = isWhole || ((onBuild || inBrowser) && !isBuildCurrent());
  const build = mustBuild ? startBuild() : undefined;
  let database: { stop(): Promise<void> } | undefined;
  try {
    if (needsDatabase) database = await joinSharedServer();
    if (onSource) await runProgram("vitest", ["run", ...onSource]);
    await build?.finish();
    if (onBuild) await runProgram("vitest", ["run", ...onBuild]);
    if (inBrowser) await runProgram("playwright", ["test", ...inBrowser]);
  } finally {
    await build?.stop();
    await database?.stop();
  }
}
