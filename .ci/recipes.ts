// Builds the recipes of each released manual, unchanged, on a copy of the working tree. It needs
// the starter's history.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const copy = fs.mkdtempSync(path.join(tmpdir(), "ecp-recipes-"));
process.on("exit", () => fs.rmSync(copy, { recursive: true, force: true }));

const git = (...args: string[]) => execFileSync("git", args, { encoding: "utf8" });
const run = (script: string, cwd = copy) =>
  execFileSync("bash", ["-ec", script], { cwd, stdio: "inherit" });
const read = (name: string) => fs.readFileSync(path.join(copy, name), "utf8");
const blocksOf = (commit: string, page: string) =>
  Array.from(
    git("show", `${commit}:${page}`).matchAll(/```(?:tsx?|prisma)\n(.*?)```/gs),
    (it) => it[1]!,
  );

function write(name: string, text: string) {
  fs.mkdirSync(path.dirname(path.join(copy, name)), { recursive: true });
  fs.writeFileSync(path.join(copy, name), text);
}

function addModels(userFields: string, models = "") {
  const schema = read("prisma/schema.prisma").replace(/^model User \{\n/m, `$&  ${userFields}\n`);
  write("prisma/schema.prisma", `${schema}\n${models}`);
}

/** A manual's recipes are parts of its example app, which that release's tests held them to. */
function layExample(commit: string, folder: string, userFields: string) {
  const names = git("ls-tree", "-rz", "--name-only", `${commit}:${folder}/overlay`).split("\0");
  for (const name of names.filter(Boolean))
    write(name, git("show", `${commit}:${folder}/overlay/${name}`));
  addModels(userFields, git("show", `${commit}:${folder}/models.prisma`));
}

function build(title: string, lay: () => void) {
  console.log(`\nThe recipes of ${title}`);
  run("git checkout -q . && git clean -fdq && rm -rf .next/types");
  lay();
  run("npm run -s build >/dev/null");
}

run(
  `git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -xC '${copy}'
  .ci/copy-installed '${copy}'`,
  ".",
);
run(`npm install --no-audit --no-fund --save-exact @radix-ui/react-progress@1.2.5 sonner@2.0.8 \\
    nodemailer@8.0.9 @types/nodemailer@8.0.2
  git init -q && git add -A`);

build("d0e7c7f and 37c7603", () => {
  const blocks = blocksOf("d0e7c7f", "docs/making-it-yours.md");
  const files = blocks.filter((it) => it.startsWith("//"));
  assert.equal(files.length, 6);
  for (const code of files) write(/^\/\/ (\S+)/.exec(code)![1]!, code);
  addModels(blocks.find((it) => !files.includes(it))!);
  layExample("37c7603", ".ci/approvals", "claims Claim[]");
});

build("341847a: the tutorial, and making it yours", () => {
  const [model = "", field = "", action = "", page = ""] = blocksOf("341847a", "docs/tutorial.md");
  addModels(field, model);
  write("app/(protected)/notes/actions.ts", action);
  write("app/(protected)/notes/page.tsx", page);
  const [reports = ""] = blocksOf("341847a", "README.md");
  const staff = blocksOf("341847a", "docs/making-it-yours.md").find((it) =>
    it.includes("StaffLayout"),
  );
  write("app/(protected)/staff/layout.tsx", staff!);
  write("app/(protected)/staff/page.tsx", reports);
  layExample("341847a", "examples/approvals", "claims Claim[]");
});
// That app forgets a guard on purpose, and its own tests say what it was promised.
run(
  "npx playwright test around-claims && npx playwright test /claims.spec --grep 'upload|has ended'",
);

build("341847a: extending the kit", () => {
  const lay = git("show", "341847a:examples/portal/lay.ts");
  layExample("341847a", "examples/portal", /lay\("examples\/portal", "(.*?)"/.exec(lay)![1]!);
  const messages = JSON.parse(read("messages/en.json"));
  write("messages/en.json", JSON.stringify({ ...messages, portal: { hero: "{name}" } }));
});
