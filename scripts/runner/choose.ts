import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { programPath } from "../launcher/programs";
import { PROJECT_ROOT, projectPath, SetupError } from "../launcher/project";
import { entriesUnder } from "./entries";

/** The arguments of each stage that has anything to run. */
export interface Choice {
  onSource?: string[];
  onBuild?: string[];
  inBrowser?: string[];
  needsDatabase: boolean;
}

export interface TestFile {
  /** From the project's root, with forward slashes. */
  file: string;
  /** A project of vitest.config.ts, or "browser". */
  kind: string;
}

const needsNoBuild = ({ kind }: TestFile): boolean => /^(unit|database)/.test(kind);

/** What `npm test` runs without a path. A new app has no unit tests yet. */
export function chooseEverydayTests(all = listTests()): Choice {
  return {
    onSource: all.some(needsNoBuild) ? ["--project=unit", "--project=database"] : undefined,
    onBuild: ["--project=system"],
    inBrowser: ["--grep-invert", "@slow"],
    needsDatabase: true,
  };
}

/** Every test that the paths name, the slow ones too. A path that names none is an error. */
export function chooseTests(paths: string[], all = listTests()): Choice {
  const chosen = new Set(paths.flatMap((given) => matching(given, all)));
  const filesOf = (isWanted: (test: TestFile) => boolean): string[] | undefined => {
    const files = [...chosen].filter(isWanted).map(({ file }) => file);
    return files.length > 0 ? files : undefined;
  };
  return {
    onSource: filesOf(needsNoBuild),
    onBuild: filesOf((test) => test.kind !== "browser" && !needsNoBuild(test)),
    // Playwright takes each argument for a regular expression.
    inBrowser: filesOf(({ kind }) => kind === "browser")?.map(
      (file) => `${file.replace(/[^\w/-]/g, "\\$&")}$`,
    ),
    needsDatabase: [...chosen].some(({ kind }) => kind !== "unit"),
  };
}

/** A file or folder stands for the tests in it, and anything else for a part of their paths. */
function matching(given: string, all: TestFile[]): TestFile[] {
  // npm moves to the project's root, but a path is relative to where the user typed it.
  const typedIn = process.env.npm_lifecycle_event === "test" ? process.env.INIT_CWD : undefined;
  const place = [path.resolve(typedIn ?? PROJECT_ROOT, given), projectPath(given)].find(existsSync);
  const found = all.filter(({ file }) =>
    place
      ? (projectPath(file) + path.sep).startsWith(path.resolve(place) + path.sep)
      : file.includes(given.replaceAll("\\", "/")),
  );
  if (found.length > 0) return found;
  throw new SetupError(
    `No test matches "${given}". Name a test file, a folder that holds one, or a part of its path.`,
  );
}

function listTests(): TestFile[] {
  const list = [programPath("vitest"), "list", "--filesOnly", "--json"];
  const listed: { file: string; projectName: string }[] = JSON.parse(
    execFileSync(process.execPath, list, { cwd: PROJECT_ROOT, encoding: "utf8" }),
  );
  // Playwright would load every file in order to list them.
  const specs = entriesUnder().filter(
    (file) => /(^|\/)(e2e|tests)\/.*\.spec\.ts$/.test(file) && !file.includes("/overlay/"),
  );
  return [
    ...listed.map(({ file, projectName }) => ({
      file: path.relative(PROJECT_ROOT, file).replaceAll("\\", "/"),
      kind: projectName,
    })),
    ...specs.map((file) => ({ file, kind: "browser" })),
  ];
}
