// Copies the project to FOLDER without its history, and turns the copy into an approvals app, by
// the steps of docs/making-it-yours.md. Usage: npx tsx examples/approvals/lay.ts FOLDER
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

const copy = process.argv[2] ?? assert.fail("Name a new folder.");
const OVERLAY = "examples/approvals/overlay";
const read = (...names: string[]): string => readFileSync(path.join(...names), "utf8");
const manual = read("docs/making-it-yours.md");

function listFiles(cwd: string): string[] {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = execFileSync("git", args, { cwd, encoding: "utf8" }).split("\0");
  return names.filter((name) => name && existsSync(path.join(cwd, name)));
}

const yours = manual.match(/## Yours and the kit's\n(.*?)\n## /s)?.[1]?.match(/^\| [^|]+/gm) ?? [];
function requireYours(name: string): void {
  const isListed = yours.some((cell) => cell.includes(`\`${name}\``));
  assert.ok(isListed || !existsSync(name), `${name} is a file of the kit.`);
}

function edit(name: string, change: (text: string) => string): void {
  requireYours(name);
  const changed = change(read(copy, name));
  assert.notEqual(changed, read(copy, name), `${name} is not as the overlay expects.`);
  writeFileSync(path.join(copy, name), changed);
}

for (const name of listFiles(".")) cpSync(name, path.join(copy, name));
for (const name of listFiles(OVERLAY)) {
  requireYours(name);
  cpSync(path.join(OVERLAY, name), path.join(copy, name));
}

edit("prisma/schema.prisma", (schema) =>
  [
    schema.replace(/^model User \{\n/m, "$&  claims Claim[]\n"),
    read(OVERLAY, "../models.prisma"),
  ].join("\n"),
);
edit("components/shell/navigation.tsx", (code) =>
  code.replace('  "/account/keys"', '  "/claims": "Claims",\n$&'),
);
writeFileSync(path.join(copy, ".env"), "ECP_REGISTRATION=invite\n");

// A recipe that starts with a file's name must stand in that file, paragraph by paragraph.
const pages = manual + read("features/signed-actions/README.md");
const recipes = [...pages.matchAll(/```\w+\n\/\/ (\S+)\n(.*?)```/gs)];
assert.ok(recipes.length > 0, "The manual has no recipes.");
for (const [, name = "", code = ""] of recipes) {
  for (const part of code.trim().split("\n\n")) {
    assert.ok(read(copy, name).includes(part), `The manual differs from ${name}:\n${part}`);
  }
}
