import { Linter } from "eslint";
import { expect, test } from "vitest";
import { borders } from "./borders.mjs";

const config = { files: ["**/*.ts"], plugins: { ecp: { rules: { borders } } } };
const lint = (file: string, code: string) =>
  new Linter().verify(code, { ...config, rules: { "ecp/borders": "error" } }, file);

test.each([
  ["lib/server/a.ts", 'import "@/features/admin/server/b"', "plug files"],
  ["lib/server/a.ts", 'import("../../features/admin/server/b")', "plug files"],
  ["scripts/a.ts", 'export * from "@/features/admin/server/b"', "plug files"],
  ["features/admin/server/a.ts", 'import "../../django/server/b"', "plug files"],
  ["features/admin/server/a.ts", 'import "../components/b"', "one way"],
  ["features/admin/components/a.ts", 'import "@/app/layout"', "one way"],
  ["lib/browser/a.ts", 'import "../server/database"', "one way"],
  ["lib/protocol/a.ts", 'import "@/lib/keys/bytes"', "one way"],
  ["features/admin/server/a.ts", 'import "@/lib/server/guards"', "nothing of requests"],
  ["lib/keys/a.ts", 'import "../protocol/phrase"', "no framework"],
  ["lib/keys/a.ts", 'import "react"', "no framework"],
  ["lib/keys/a.ts", 'import "@prisma/client"', "no framework"],
  ["lib/protocol/errors.ts", 'import "@/messages/en.json"', "no framework"],
  ["lib/protocol/errors.ts", 'import "use-intl/core"', "no framework"],
])("%s may not %s", (file, code, reason) => {
  expect(lint(file, code)).toMatchObject([{ message: expect.stringContaining(reason) }]);
});

test.each([
  ["features/server.ts", 'import("./admin/server/b")'],
  ["lib/server/a.ts", 'import "@/features/server"'],
  ["features/admin/components/a.ts", 'import "../server/b"'],
  ["features/admin/server/actions.ts", 'import "@/lib/server/guards"'],
])("%s may %s", (file, code) => expect(lint(file, code)).toEqual([]));
