import { expect, test } from "vitest";
import { inApp } from "@/test/support/app-files";
import { listHandlers } from "./addresses";

const handlers = inApp(
  {
    "(auth)/login/page.tsx": "",
    "[team]/[a]/[b]/page.tsx": "",
    "[code]/route.ts": "",
    "(protected)/documents/[id]/pdf/route.ts": "",
    "documents/new/pdf/page.tsx": "",
    "embed/[[...path]]/route.ts": 'request.headers.get("x-nonce")',
    "api/a/route.ts": "",
    "../public/files/a (1).pdf": "",
  },
  listHandlers,
);
const find = (path: string) => handlers.find(({ pattern }) => new RegExp(pattern).test(path));

test.each([
  ["/abc", true],
  ["/documents/1/pdf/", true],
  ["/files/a (1).pdf", true],
  ["/embed/a/b", true],
  ["/api/any thing", true],
  ["/login", false],
  ["/documents/new/pdf", false],
  ["/acme/1/pdf", false],
])("%s counts as a handler's or a file's: %s", (path, isHandler) => {
  expect(find(path) !== undefined).toBe(isHandler);
});

test("a handler that reads the nonce is noted", () => {
  expect(["/embed/a", "/abc"].map((path) => find(path)?.usesNonce)).toEqual([true, false]);
});
