// The library takes a third of a second to import, and is a large download.
import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The packages that a file imports statically, however indirectly. */
async function packagesOf(entry: string): Promise<string> {
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
    write: false,
  });
  const reached = new Set([entry]);
  for (const file of reached) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) {
      if (kind !== "dynamic-import") reached.add(path);
    }
  }
  return [...reached].filter((path) => !metafile.inputs[path]).join(" ");
}

test.each([
  "app/api/auth/[...nextauth]/route.ts",
  "app/ecp/challenge/route.ts",
  "lib/server/guards.ts",
  "proxy.ts",
  "app/(auth)/login/page.tsx",
  "lib/browser/key-worker.ts",
  "lib/keys/open-key-file.ts",
  "lib/keys/formats/pkcs12.ts",
])("signing in does not load the X.509 library through %s", async (entry) => {
  expect(await packagesOf(entry)).not.toMatch(/@peculiar|reflect-metadata/);
});

test("reading a certificate does, after its polyfill", async () => {
  expect(await packagesOf("lib/keys/formats/x509-fields.ts")).toMatch(
    /reflect-metadata.*@peculiar\/x509/,
  );
});

test("no other file imports code from its packages, which could run before the polyfill", () => {
  const importers = readdirSync("lib", { recursive: true, encoding: "utf8" }).filter(
    (file) =>
      /(?<!\.test)\.ts$/.test(file) &&
      /^(im|ex)port (?!type )[^;]*"@peculiar\//m.test(readFileSync(`lib/${file}`, "utf8")),
  );
  expect(importers).toEqual([expect.stringMatching(/x509-library\.ts$/)]);
});
