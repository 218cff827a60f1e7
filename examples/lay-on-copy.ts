// Copies the project without its history, and turns the copy into an example app. It fails if that
// changes a file of the kit, or if the manual's recipes differ from the app's code.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

const read = (...names: string[]): string => readFileSync(path.join(...names), "utf8");

const copy = process.argv[2] ?? assert.fail("Name a new folder.");
const table = read("docs/building.md").match(/## Yours and the kit's\n(.*?)\n## /s)?.[1];
const yours = Array.from(
  table
    ?.match(/^\| [^|]+/gm)
    ?.join()
    .matchAll(/`(.+?)`/g) ?? [],
  (it) => it[1]!,
);

function listFiles(cwd: string): string[] {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = execFileSync("git", args, { cwd, encoding: "utf8" }).split("\0");
  return names.filter((name) => name && existsSync(path.join(cwd, name)));
}

function requireYours(name: string): void {
  const isListed = yours.some((it) => it === name || (it.endsWith("/") && name.startsWith(it)));
  assert.ok(isListed || !existsSync(name), `${name} is a file of the kit.`);
}

/** `folder` has the app's files in `overlay/`, and its tables in `models.prisma`. */
export function lay(folder: string, userFields: string, settings = ""): void {
  for (const name of listFiles(".")) cpSync(name, path.join(copy, name));
  for (const name of listFiles(`${folder}/overlay`)) {
    requireYours(name);
    cpSync(path.join(folder, "overlay", name), path.join(copy, name));
  }
  edit("prisma/schema.prisma", (schema) =>
    [
      schema.replace(/^model User \{\n/m, `$&  ${userFields}\n`),
      read(folder, "models.prisma"),
    ].join("\n"),
  );
  writeFileSync(path.join(copy, ".env"), settings);
}

export function edit(name: string, change: (text: string) => string): void {
  requireYours(name);
  const changed = change(read(copy, name));
  assert.notEqual(changed, read(copy, name), `${name} is not as the overlay expects.`);
  writeFileSync(path.join(copy, name), changed);
}

export function addLink(line: string): void {
  edit("navigation.ts", (code) => code.replace(/^\];/m, `  ${line}\n$&`));
}

const RECIPE_PAGES = [
  "docs/building.md",
  "docs/building-reference.md",
  "features/signed-actions/README.md",
];
// Every other section is the approvals app's, so no recipe goes unchecked.
const PORTAL_SECTIONS = [
  "Ask for more at registration",
  "Act on each request",
  "Count visits",
  "Send mail",
  "Show your own PDF in an iframe",
  'Cache with "use cache"',
  "Sign a file",
];

/** A recipe that starts with a file's name must stand in that file, paragraph by paragraph. */
export function checkRecipes(app: "approvals" | "portal"): void {
  const recipes = RECIPE_PAGES.flatMap((page) => read(page).split(/^## /m))
    .filter((section) => PORTAL_SECTIONS.includes(section.split("\n")[0]!) === (app === "portal"))
    .flatMap((section) => [...section.matchAll(/```\w+\n\/\/ (\S+)\n(.*?)```/gs)]);
  assert.ok(recipes.length > 0, "The manual has no recipes.");
  const plain = (code: string): string => code.replace(/\s+/g, " ");
  for (const [, name = "", code = ""] of recipes) {
    for (const part of code.trim().split("\n\n")) {
      assert.ok(
        plain(read(copy, name)).includes(plain(part)),
        `The manual differs from ${name}:\n${part}`,
      );
    }
  }
}
