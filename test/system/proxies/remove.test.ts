// On a feature of the test's own, so that it holds whichever ones this project still has.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { copyProject, type ProjectCopy } from "../../support/project-copy";

const GIT = {
  GIT_CONFIG_GLOBAL: "absent",
  GIT_AUTHOR_NAME: "Ada",
  GIT_AUTHOR_EMAIL: "ada@example.com",
  GIT_COMMITTER_NAME: "Ada",
  GIT_COMMITTER_EMAIL: "ada@example.com",
};
const plug = (...names: string[]) =>
  `export const toys = {\n${names.map((it) => `  ${it}: () => import("./${it}/play"),\n`).join("")}};\n`;
const FILES = {
  ".gitignore": "node_modules\n",
  "features/kites/play.ts": "export const Kite = 1;\n",
  "features/kites/README.md": "# Kites\n",
  "features/tops/play.ts": "export {};\n",
  "features/tops/with-kites.test.ts": "",
  "features/toys.ts": plug("kites", "tops"),
  "app/kites/route.ts": 'export { Kite as GET } from "@/features/kites/play";\n',
  "app/kites/mine/page.tsx": "export {};\n",
  "app/page.tsx":
    'import { Kite } from "@/features/kites/play";\n\nexport default () => (\n  <>\n    <Kite />\n  </>\n);\n',
  "README.md":
    "- [Kites](features/kites/README.md) fly\n- Try [one](features/kites#a), or [a top](features/tops).\n",
};

let mine: ProjectCopy;
const git = (project: ProjectCopy, ...args: string[]) =>
  execFileSync("git", args, {
    cwd: project.path(),
    env: { ...process.env, ...GIT },
    encoding: "utf8",
    stdio: "pipe",
  });
function commit(project: ProjectCopy, files: Record<string, string> = {}) {
  for (const [file, text] of Object.entries(files)) project.write(file, text);
  git(project, "add", "--all");
  git(project, "commit", "--message", `Change ${project.path()}`);
}
function startProject() {
  const project = copyProject();
  git(project, "init");
  commit(project, FILES);
  return project;
}
const ecp = (...args: string[]) => mine.run(["ecp", ...args], GIT);
const read = (file: string) => readFileSync(mine.path(file), "utf8");
const refusal = (text: string) => ({ status: 1, output: expect.stringContaining(text) });

beforeEach(() => (mine = startProject()).remove);

test("a feature goes with its route, its lines and its links, and needs no database", async () => {
  const { output } = await ecp("remove", "kites");
  expect(output.match(/^(deleted|changed) .*/gm)).toEqual([
    "changed README.md",
    "deleted app/kites/route.ts",
    "changed app/page.tsx",
    "deleted features/kites/README.md",
    "deleted features/kites/play.ts",
    "deleted features/tops/with-kites.test.ts",
    "changed features/toys.ts",
  ]);
  expect(["features/toys.ts", "app/page.tsx", "README.md"].map(read)).toEqual([
    plug("tops"),
    "export default () => <></>;\n",
    "- Try one, or [a top](features/tops).\n",
  ]);
  expect([".data", "features/kites"].filter((it) => existsSync(mine.path(it)))).toEqual([]);
});

test("nothing changes on a dirty tree, for an unknown name, or if the owner's code needs it", async () => {
  mine.write("draft.txt", "");
  expect(await ecp("remove", "kites")).toEqual(refusal("uncommitted"));
  rmSync(mine.path("draft.txt"));
  expect(await ecp("remove", "kites", "../lib")).toEqual(refusal('no "../lib"'));
  commit(mine, {
    "app/mine.ts": "import { Kite } from '../features/kites/play'\nconsole.log(Kite)",
  });
  expect(await ecp("remove", "tops", "kites")).toEqual(refusal(":\n  app/mine.ts"));
  expect(git(mine, "status", "--porcelain")).toBe("");
});

test("an update brings none of it back, twice over", async ({ onTestFinished }) => {
  const starter = startProject();
  onTestFinished(starter.remove);
  await ecp("remove", "kites");
  commit(mine);

  for (const added of ["balls", "hoops"]) {
    commit(starter, {
      "features/kites/play.ts": `export const Kite = "${added}";\n`,
      [`features/kites/${added}.ts`]: "",
      [`app/${added}/route.ts`]: FILES["app/kites/route.ts"],
      [`features/${added}/play.ts`]: "export {};\n",
      "features/toys.ts": plug(added, "kites", "tops"),
    });
    expect(await ecp("update", starter.path())).toMatchObject({ status: 0 });
    expect(git(mine, "ls-files", "*kites*", `*${added}*`)).toBe(
      `app/kites/mine/page.tsx\nfeatures/${added}/play.ts\n`,
    );
    expect(read("features/toys.ts")).toBe(plug(added, "tops"));
  }
  expect(git(mine, "for-each-ref").trim().split("\n")).toHaveLength(1);
});
