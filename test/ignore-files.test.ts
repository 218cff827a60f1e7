import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";

const SECRETS = [
  ".env",
  ".env.production",
  ".data/auth-secret",
  ".data/postgres/base/1",
  "private_key.pem",
  "keys/mine.p12",
  "keys/ca.key",
];
const NEEDED = [
  "app/page.tsx",
  "lib/keys/key.ts",
  "package.json",
  "prisma/migrations/1/migration.sql",
];

// Both files keep to patterns that git reads as their own tools do.
test.each([".vercelignore", ".dockerignore"])("%s keeps secrets at home", (name) => {
  const cwd = mkdtempSync(path.join(tmpdir(), "ecp-ignore-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const file of [...SECRETS, ...NEEDED]) {
    mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    writeFileSync(path.join(cwd, file), "");
  }
  execFileSync("git", ["init", "-q"], { cwd });
  cpSync(name, path.join(cwd, ".git/info/exclude"));
  const sent = execFileSync("git", ["ls-files", "--others", "--exclude-standard"], {
    cwd,
    encoding: "utf8",
  });
  expect(sent.trim().split("\n")).toEqual(NEEDED);
});
