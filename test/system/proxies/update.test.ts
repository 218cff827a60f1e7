import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { copyProject, type ProjectCopy } from "../../support/project-copy";

const GIT = {
  GIT_CONFIG_GLOBAL: "absent",
  GIT_AUTHOR_NAME: "Ada",
  GIT_AUTHOR_EMAIL: "ada@example.com",
  GIT_COMMITTER_NAME: "Ada",
  GIT_COMMITTER_EMAIL: "ada@example.com",
};

let starter: ProjectCopy;
let mine: ProjectCopy;

const git = (project: ProjectCopy, ...args: string[]) =>
  execFileSync("git", args, {
    cwd: project.path(),
    env: { ...process.env, ...GIT },
    encoding: "utf8",
    stdio: "pipe",
  });

function commit(project: ProjectCopy, files: Record<string, string>) {
  for (const [file, text] of Object.entries(files)) project.write(file, text);
  git(project, "add", "--all");
  git(project, "commit", "--message", `Write ${Object.keys(files)} in ${project.path()}`);
}

const update = (source = starter.path()) => mine.run(["ecp", "update", source], GIT);
const read = (file: string) => readFileSync(mine.path(file), "utf8");
const refusal = (text: string) => ({ status: 1, output: expect.stringContaining(text) });

// The copy is taken from the starter's second commit of three, and altered before its own first.
beforeEach(() => {
  [starter, mine] = [copyProject(), copyProject()];
  for (const project of [starter, mine]) git(project, "init");
  const copied = { ".gitignore": "node_modules\n", "kit.txt": "a\n1\n2\n3\nb\n" };
  commit(starter, { ...copied, "kit.txt": "draft\n", "name.txt": "starter\n" });
  commit(starter, copied);
  commit(mine, { ...copied, "name.txt": "my-app\n" });
  commit(starter, { "kit.txt": "a\n1\n2\n3\nfixed\n" });
  return () => Promise.all([starter.remove(), mine.remove()]);
});

test("a copy without history gets each later commit once, and keeps its own changes", async () => {
  commit(mine, { "kit.txt": "mine\n1\n2\n3\nb\n", "page.txt": "my page" });

  expect(await update()).toMatchObject({ status: 0 });
  expect(["kit.txt", "name.txt", "page.txt"].map(read)).toEqual([
    "mine\n1\n2\n3\nfixed\n",
    "my-app\n",
    "my page",
  ]);
  expect(git(mine, "for-each-ref").trim().split("\n")).toHaveLength(1);

  commit(starter, { "kit.txt": "a\n1\n2\n3\nfixed again\n" });
  expect(await update()).toMatchObject({ status: 0 });
  expect(read("kit.txt")).toBe("mine\n1\n2\n3\nfixed again\n");
  expect(await update()).toEqual({ status: 0, output: expect.stringContaining("has all") });
});

test("in a true clone, a conflict is named and left to its owner", async () => {
  rmSync(mine.path(".git"), { recursive: true });
  cpSync(starter.path(".git"), mine.path(".git"), { recursive: true });
  git(mine, "reset", "--hard", "HEAD~");
  commit(mine, { "kit.txt": "a\n1\n2\n3\nmine\n" });

  expect(await update()).toEqual(refusal("these files:\n  kit.txt\n"));
  expect(read("kit.txt")).toMatch(/<{7}.*\nmine\n={7}\nfixed\n/);
});

test("uncommitted work and a stranger's repository are refused", async () => {
  mine.write("draft.txt", "");
  expect(await update()).toEqual(refusal("uncommitted"));
  rmSync(mine.path("draft.txt"));

  git(starter, "switch", "--orphan", "other");
  commit(starter, { ".gitignore": "node_modules\n", "other.txt": "" });
  expect(await update()).toEqual(refusal("check GIT_URL"));
  expect([read("kit.txt"), existsSync(mine.path("other.txt"))]).toEqual(["a\n1\n2\n3\nb\n", false]);
});

test("imports of a module that the starter has moved are mended, and no others", async () => {
  commit(mine, {
    "lib/mine.ts": 'import { a } from "./old/toy";\nimport "./mine-too";\nimport "./absent";\n',
    "lib/mine-too.ts": 'import { a } from "@/lib/old/toy";\n',
  });
  const map = JSON.parse(read("released/paths.json"));
  map.compilerOptions.paths["@/lib/old/toy"] = ["../lib/new/toy.ts"];
  commit(starter, {
    "lib/new/toy.ts": "export const a = 1;\n",
    "released/paths.json": JSON.stringify(map),
  });

  expect(await update()).toEqual({
    status: 0,
    output: expect.stringContaining("in:\n  lib/mine.ts\n"),
  });
  expect(["lib/mine.ts", "lib/mine-too.ts"].map(read)).toEqual([
    'import { a } from "@/lib/new/toy";\nimport "./mine-too";\nimport "./absent";\n',
    'import { a } from "@/lib/old/toy";\n',
  ]);
  expect(git(mine, "status", "--porcelain")).toBe("");

  // After a conflict, or a merge by an earlier version of the command, a second run does it.
  commit(mine, { "lib/late.ts": 'export * from "./old/toy";\n' });
  expect(await update()).toMatchObject({ status: 0 });
  expect(read("lib/late.ts")).toBe('export * from "@/lib/new/toy";\n');
});
