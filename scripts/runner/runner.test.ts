import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { isBuildCurrent } from "./build";
import { chooseTests } from "./choose";
import { entriesUnder } from "./entries";

describe("the choice of tests", () => {
  const all = [
    { file: "lib/keys/key.test.ts", kind: "unit" },
    { file: "lib/keys-old/key.test.ts", kind: "unit" },
    { file: "lib/server/shop.test.ts", kind: "database" },
    { file: "test/system/shop.test.ts", kind: "commands" },
    { file: "e2e/(shop).spec.ts", kind: "browser" },
  ];

  test.each(["lib/keys", "./lib/keys/"])("%s takes what the folder holds", (folder) => {
    expect(chooseTests([folder], all)).toEqual({
      onSource: ["lib/keys/key.test.ts"],
      needsDatabase: false,
    });
  });

  test("a word takes tests of every kind", () => {
    expect(chooseTests(["shop"], all)).toEqual({
      onSource: ["lib/server/shop.test.ts"],
      onBuild: ["test/system/shop.test.ts"],
      inBrowser: [String.raw`e2e/\(shop\)\.spec\.ts$`],
      needsDatabase: true,
    });
  });

  test("a path that matches nothing is refused, even beside one that does", () => {
    expect(() => chooseTests(["shop", "shpo"], all)).toThrow('No test matches "shpo"');
  });

  test("the project's own tests are found", () => {
    expect(
      chooseTests(["lib/server/guards.test.ts", "scripts/runner", "e2e/login.spec.ts"]),
    ).toEqual({
      onSource: ["lib/server/guards.test.ts", "scripts/runner/runner.test.ts"],
      inBrowser: [String.raw`e2e/login\.spec\.ts$`],
      needsDatabase: true,
    });
  });
});

describe("a build", () => {
  function builtProject() {
    const root = mkdtempSync(path.join(tmpdir(), "ecp-built-"));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const write = (file: string) => {
      mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      writeFileSync(path.join(root, file), "");
    };
    ["app/page.tsx", "app/page.test.tsx", ".next/package.json", ".next/export-marker.json"].forEach(
      write,
    );
    for (const entry of entriesUnder(root)) utimesSync(path.join(root, entry), 1, 1);
    utimesSync(path.join(root, ".next/package.json"), 2, 2);
    return { root, write };
  }

  test.each([
    ["app/page.tsx", false],
    ["next.config.ts", false],
    [".env", false],
    ["app/page.test.tsx", true],
    ["e2e/new.spec.ts", true],
  ])("after a change to %s is current: %s", (file, isCurrent) => {
    const { root, write } = builtProject();
    write(file);
    expect(isBuildCurrent(root)).toBe(isCurrent);
  });

  test.each(["app/page.tsx", ".next/export-marker.json", ".next"])("is stale without %s", (it) => {
    const { root } = builtProject();
    rmSync(path.join(root, it), { recursive: true });
    expect(isBuildCurrent(root)).toBe(false);
  });
});
