// Holds docs/api.md to the code, and the manual and the example apps to docs/api.md.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

/** A module is named by its path from the project's root, without the extension. */
type Import = { module: string; name: string };

// The app decides what these hold: its messages, and a type for each of its models.
const APPS_OWN = /^(messages\/|lib\/server\/generated\/client$)/;

const read = (file: string) => readFileSync(file, "utf8");
const filesIn = (folder: string, pattern: RegExp) =>
  (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [])
    .map((name) => `${folder}/${name.replaceAll(path.sep, "/")}`)
    .filter((file) => pattern.test(file));
const sourceOf = (module: string) =>
  [`${module}.ts`, `${module}.tsx`].find((file) => existsSync(file));
const label = ({ module, name }: Import) => `${name} from @/${module}`;

const listed: Import[] = Array.from(
  read("docs/api.md").matchAll(/^- `@\/(.+)`\n((?: {2}- .*\n)+)/gm),
).flatMap(([, module, lines]) =>
  Array.from(lines!.matchAll(/^ {2}- `(\w+)/gm), ([, name]) => ({ module: module!, name: name! })),
);

function isExported({ module, name }: Import) {
  const file = sourceOf(module);
  const declared = `(async )?(function|const|class|interface|type) ${name}\\b`;
  const inBraces = `(type )?\\{[^}]*\\b${name}\\s*(,[^}]*)?\\}`;
  return !!file && new RegExp(`^export (${declared}|${inBraces})`, "m").test(read(file));
}

/** The names that an import's clause takes. Those of `* as steps` are its uses in `code`. */
function namesIn(clause: string, code: string): string[] {
  const namespace = /\* as (\w+)/.exec(clause)?.[1];
  if (namespace) {
    return Array.from(code.matchAll(new RegExp(`\\b${namespace}\\.(\\w+)`, "g")), (it) => it[1]!);
  }
  const [outside = "", inside = ""] = clause.replace(/\btype /g, "").split(/[{}]/);
  const names = inside.split(",").flatMap((it) => /\w+|$/.exec(it)![0] || []);
  return outside.trim() ? ["default", ...names] : names;
}

/** What code in `folder` imports from the project, by `@/` or by a relative path. */
function importsOf(code: string, folder: string) {
  const statements = [
    ...code.matchAll(/\b(?:import|export) ([\w\s{},*]+?) from "(@\/[^"]+|\.[^"]*)"/g),
    ...code.matchAll(/(\{[^{}]*\}|\w+) = await import\("(@\/[^"]+|\.[^"]*)"\)/g),
  ];
  return statements.flatMap(([, clause = "", given = ""]) => {
    const from = given.startsWith("@/") ? given.slice(2) : path.posix.join(folder, given);
    return namesIn(clause, code).map((name) => ({ module: from, name }));
  });
}

const offered = new Set(listed.map(label));
const unlisted = (imports: Import[]) =>
  imports.filter((it) => !APPS_OWN.test(it.module) && !offered.has(label(it))).map(label);

test("each listed name is exported from its path", () => {
  expect(listed.length).toBe(read("docs/api.md").match(/^ +- /gm)?.length);
  expect(listed.filter((it) => !isExported(it)).map(label)).toEqual([]);
});

const pages = ["README.md", ...filesIn("docs", /\.md$/), ...filesIn("features", /\.md$/)];

test.each(pages)("the code in %s imports only listed names", (page) => {
  const imports = Array.from(read(page).matchAll(/^ *```\w*\n(.*?)^ *```/gms)).flatMap(
    ([, code = ""]) => {
      // A block that does not name its file is a browser test, or a part of a page.
      const file = /^ *\/\/ (\S+)\n/.exec(code)?.[1] ?? (/^test\(/m.test(code) ? "e2e/_" : "app/_");
      return importsOf(code, path.posix.dirname(file));
    },
  );
  // What a recipe imports from app/ is another file of that recipe.
  expect(unlisted(imports.filter(({ module }) => !module.startsWith("app/")))).toEqual([]);
});

test.for(["approvals", "portal"])("the example %s imports only listed names", (app, { skip }) => {
  const overlay = `examples/${app}/overlay`;
  skip(!existsSync(overlay), "It has been removed.");
  const imports = filesIn(overlay, /\.tsx?$/).flatMap((file) =>
    importsOf(read(file), path.posix.dirname(path.posix.relative(overlay, file))),
  );
  expect(imports).not.toEqual([]);
  expect(unlisted(imports.filter(({ module }) => !sourceOf(`${overlay}/${module}`)))).toEqual([]);
});
