import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { entriesUnder } from "@/scripts/runner/entries";

test("only folder-guards uses Next.js's private modules, variables and manifests", () => {
  const source = entriesUnder()
    .filter((file) =>
      /^((app|components|features|lib|scripts)\/.*|[^/]*)\.[cm]?[jt]sx?$/.test(file),
    )
    .filter(
      (file) =>
        !/^features\/folder-guards\/|^lib\/server\/generated\/|^next-env|\.(test|spec)\./.test(
          file,
        ),
    );
  expect(source).toContain("proxy.ts");
  const isPrivate = /next\/dist|__NEXT_|-manifest\.json|process\.title/;
  expect(source.filter((file) => isPrivate.test(readFileSync(file, "utf8")))).toEqual([]);
});

test("Next.js is pinned to its minor version, since a few of its private headers are read", () => {
  expect(JSON.parse(readFileSync("package.json", "utf8")).dependencies.next).toMatch(/^~?\d/);
});
