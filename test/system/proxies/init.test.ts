// On a copy of the whole starter, as create-next-app leaves one.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PROJECT_ROOT, projectPath } from "@/scripts/launcher/project";
import { testEnvironment } from "../../support/environment";

const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "ecp init ")));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const env = testEnvironment({
  GIT_CONFIG_GLOBAL: "absent",
  GIT_AUTHOR_NAME: "Owner",
  GIT_AUTHOR_EMAIL: "owner@example.com",
  GIT_COMMITTER_NAME: "Owner",
  GIT_COMMITTER_EMAIL: "owner@example.com",
  // With an empty cache and no registry, npm fails if it needs any package's data.
  npm_config_cache: path.join(folder, "cache"),
  npm_config_registry: "http://127.0.0.1:9/",
});
const ECP = ["--conditions=react-server", "scripts/run.mjs", "ecp"];

function project(name: string, from?: { cwd: string }) {
  const cwd = path.join(folder, name);
  const at = (file: string) => path.join(cwd, file);
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  const source = from?.cwd ?? PROJECT_ROOT;
  const list = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const file of execFileSync("git", list, { cwd: source, encoding: "utf8" }).split("\0")) {
    if (file && fs.existsSync(path.join(source, file)))
      fs.cpSync(path.join(source, file), at(file));
  }
  fs.symlinkSync(projectPath("node_modules"), at("node_modules"), "junction");
  const self = {
    cwd,
    git,
    read: (file: string) => fs.readFileSync(at(file), "utf8"),
    files: () => git("ls-files", "-z").split("\0").filter(Boolean),
    append(file: string, text: string) {
      fs.mkdirSync(path.dirname(at(file)), { recursive: true });
      fs.appendFileSync(at(file), text);
    },
    commit: () => git("add", "--all") + git("commit", "--message", `Change ${name}`),
    ecp(...args: string[]) {
      const { status, stdout, stderr } = spawnSync(process.execPath, [...ECP, ...args], {
        cwd,
        env,
      });
      return { status, output: `${stdout}${stderr}` };
    },
  };
  git("init");
  self.commit();
  return self;
}

type Project = ReturnType<typeof project>;
const DONE = { status: 0, output: expect.any(String) };
const refusal = (text: string) => ({ status: 1, output: expect.stringContaining(text) });
const featuresOf = (app: Project) => [
  ...new Set(app.files().flatMap((file) => /^features\/([^/]+)\//.exec(file)?.[1] ?? [])),
];

let starter: Project;
beforeAll(() => void (starter = project("starter")));

/** Each line that names a file, a folder or a script which the starter has and the app lacks. */
function findLeftovers(app: Project) {
  const kept = app.files();
  const gone = starter.files().filter((file) => !kept.includes(file));
  const folders = gone.flatMap((file) =>
    Array.from(file.matchAll(/\//g), (it) => file.slice(0, it.index + 1)),
  );
  const scripts = Object.keys(JSON.parse(starter.read("package.json")).scripts)
    .filter((name) => !app.read("package.json").includes(`"${name}"`))
    .map((name) => `run ${name}`);
  const names = [...gone, ...new Set(folders)].filter(
    (name) => !kept.some((it) => it.startsWith(name)),
  );
  const escaped = [...names, ...scripts].map((it) => it.replace(/[.()[\]]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\w-]|\\w/)(${escaped.join("|")})`);
  return kept
    .filter((file) => !/^package-lock|^prisma\/migrations/.test(file))
    .flatMap((file) =>
      app
        .read(file)
        .split("\n")
        .filter((line) => pattern.test(line))
        .map((line) => `${file}: ${line.trim()}`),
    );
}

const testFilesOf = (app: Project) =>
  app.files().filter((file) => /(^|\/)(tests?|e2e|fixtures)\/|\.(test|spec)\./.test(file));

test("bad input changes nothing, and nor does a page that leans on its folder", () => {
  const mine = project("refused");
  expect(mine.ecp("init")).toEqual(refusal("Usage"));
  for (const name of ["My App", "../app", "", "_app", 'a"b', "node_modules", "a".repeat(215)]) {
    expect(mine.ecp("init", name)).toEqual(refusal("cannot name a package"));
  }
  expect(mine.ecp("init", "shop", "--with", "admin,kites")).toEqual(refusal('no "kites"'));
  expect(mine.ecp("init", "shop", "--wiht", "admin")).toEqual(refusal("'--wiht': see"));
  expect(mine.ecp("init", "shop", "--with=django", "--without=django")).toEqual(refusal("both"));
  mine.append("app/(protected)/notes/page.tsx", "export default () => null;\n");
  expect(mine.ecp("init", "shop")).toEqual(refusal("uncommitted"));
  mine.commit();
  expect(mine.ecp("init", "shop")).toEqual(refusal("app/(protected)/notes/page.tsx must"));
  expect(mine.git("status", "--porcelain")).toBe("");
});

test("in a terminal it asks, and the owner's own tests stay", async () => {
  const mine = project("asked");
  const own = ["e2e/notes.spec.ts", "lib/server/notes.test.ts", "test/http/notes.test.ts"];
  for (const file of own) mine.append(file, "export {};\n");
  mine.commit();
  const command = ["node", ...ECP, "init", "@acme/shop"].join(" ");
  // A terminal loses a Ctrl-D that is typed before the question.
  async function answer(input: string) {
    const terminal = spawn("script", ["-qec", command, "/dev/null"], { cwd: mine.cwd, env });
    let shown = "";
    const hasAsked = () => /\[y\/n\]/i.test(shown);
    terminal.stdout.on("data", (text) => {
      if (hasAsked()) return;
      shown += text;
      if (hasAsked()) terminal.stdin.write(input);
    });
    return (await once(terminal, "close"))[0];
  }
  expect(await answer("\x04")).toBe(1);
  expect(mine.git("status", "--porcelain")).toBe("");

  expect(await answer("\nperhaps\ny\ny\ny\n\n\n\ny\n")).toBe(0);
  expect(featuresOf(mine)).toHaveLength(8);
  expect(mine.read("brand.ts")).toContain('name: "shop"');
  expect(mine.files()).toEqual(expect.arrayContaining(own));
  expect(testFilesOf(mine).length - own.length).toBeLessThanOrEqual(25);
  expect(findLeftovers(mine)).toEqual([]);
});

test("the smallest app names nothing that is gone", () => {
  const mine = project("smallest");
  const without = "admin,invitations,passkeys,breached-passwords,key-tools";
  expect(mine.ecp("init", "shop", "--without", without)).toEqual(DONE);
  expect(featuresOf(mine)).toEqual([]);
  expect(findLeftovers(mine)).toEqual([]);
  mine.append("brand.ts", "// See examples/portal/run.\n");
  expect(findLeftovers(mine)).toEqual(["brand.ts: // See examples/portal/run."]);
});

describe("the default app", () => {
  let mine: Project;
  let withMore: string;
  beforeAll(() => {
    mine = project("default");
    expect(mine.ecp("init", "shop", "--with", "signed-actions")).toEqual(DONE);
    withMore = mine.git("write-tree");
    mine.git("reset", "--hard");
    expect(mine.ecp("init", "shop")).toEqual(DONE);
    expect(mine.git("diff", "--name-only")).toBe("");
    mine.commit();
  });

  test("is named, and has nothing of the workshop", () => {
    const features = ["admin", "breached-passwords", "invitations", "key-tools", "passkeys"];
    expect(featuresOf(mine)).toEqual(features);
    for (const file of ["package.json", "package-lock.json"]) {
      expect(JSON.parse(mine.read(file)).name).toBe("shop");
      expect(mine.read(file)).not.toContain('fast-check": "^4');
    }
    expect(mine.read("README.md")).toMatch(/^# shop\n/);
    expect(mine.read("tsconfig.json")).not.toMatch(/extends|examples|packages/);
    expect(mine.read("messages/uk.json")).not.toContain("exampleText");
    expect(findLeftovers(mine)).toEqual([]);
    expect(fs.existsSync(path.join(mine.cwd, ".data"))).toBe(false);
    const migrations = (it: Project) => it.git("rev-parse", "HEAD:prisma");
    expect(migrations(mine)).toBe(migrations(starter));
  });

  test("is not made twice", () => {
    expect(mine.ecp("init", "other")).toEqual(refusal("already the app shop"));
    expect(mine.git("status", "--porcelain")).toBe("");
  });

  test("gets a feature from its history, as if it had kept it", () => {
    expect(mine.ecp("add", "kites")).toEqual(
      refusal("You can add: authorities, django, signed-actions."),
    );
    expect(mine.ecp("add", "admin")).toEqual(refusal("already"));
    expect(mine.ecp("add", "example-payment")).toEqual(refusal("needs another part"));
    expect(mine.ecp("add", "django", "kites")).toEqual(refusal("no django with kites"));
    expect(mine.ecp("add", "signed-actions")).toEqual(DONE);
    expect(mine.git("write-tree")).toBe(withMore);
    mine.git("reset", "--hard");
  });

  test("or from the starter's address, where its history begins after init", () => {
    const squashed = project("squashed", mine);
    expect(squashed.ecp("add", "signed-actions")).toEqual(refusal("give its address"));
    expect(squashed.ecp("add", "signed-actions", starter.cwd)).toEqual(DONE);
    expect(squashed.git("write-tree")).toBe(withMore);
  });

  test("takes the starter's later commits, and nothing that it left out", () => {
    mine.append("README.md", "\nOurs.\n");
    expect(mine.commit() && mine.ecp("remove", "passkeys")).toEqual(DONE);
    mine.commit();
    const before = mine.files();
    const migration = "prisma/migrations/20990101000000_later/migration.sql";
    for (const file of [
      ...["lib/server/guards.ts", "features/django/commands/usage.ts", "e2e/login.spec.ts"],
      ...["features/passkeys/server/later.ts", "features/kites/kite.ts", "lib/keys/later.test.ts"],
    ]) {
      starter.append(file, "// Later.\n");
    }
    for (const file of ["README.md", ".ci/later", "docs/maintaining.md"])
      starter.append(file, "\nLater.\n");
    starter.append(migration, "SELECT 1;\n");
    starter.commit();

    expect(mine.ecp("update", starter.cwd)).toEqual(DONE);
    expect(mine.files()).toEqual([...before, migration].sort());
    expect(mine.git("diff", "--name-only", "HEAD~")).toBe(`lib/server/guards.ts\n${migration}\n`);

    expect(mine.ecp("add", "django", "passkeys")).toEqual(DONE);
    expect(mine.read("features/django/commands/usage.ts")).toContain("// Later.");
    expect(mine.read("package-lock.json")).toContain("node_modules/@simplewebauthn/server");
    mine.commit();
    starter.append("features/django/commands/usage.ts", "// Later still.\n");
    starter.commit();
    expect(mine.ecp("update", starter.cwd)).toEqual(DONE);
    expect(mine.git("diff", "--name-only", "HEAD~")).toBe("features/django/commands/usage.ts\n");
  });
});
