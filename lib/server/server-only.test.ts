import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";

vi.mock("server-only", () => {
  throw new Error("Only for the server.");
});

/** Scripts, the build and packages share these, and none of them holds a secret or reads the database. */
const SHARED =
  /key-verdict|(challenge|code|renewal)-rules|client-address|limits.usage|seams|intl-config|database-(failure|session|url)/;

const files = readdirSync("lib/server", { recursive: true, encoding: "utf8" }).filter(
  (file) => /(?<!\.test)\.ts$/.test(file) && !file.startsWith("generated") && !SHARED.test(file),
);

test.each(files)("a page's script cannot import %s", async (file) => {
  await expect(import(/* @vite-ignore */ `./${file}`)).rejects.toMatchObject({
    cause: { message: "Only for the server." },
  });
});
