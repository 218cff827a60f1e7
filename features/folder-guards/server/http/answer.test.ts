import { NextRequest, NextResponse } from "next/server";
import { beforeEach, expect, test, vi } from "vitest";
import { proxy } from "@/proxy";
import { createUser } from "@/test/support/in-process";
import { onRequest } from "@/lib/server/on-request";

const leaning = vi.hoisted(() => [{ file: "app/staff/page.tsx", advice: "" }]);
vi.mock("@/lib/server/on-request", () => ({ onRequest: vi.fn() }));
vi.mock("./built-config", () => ({
  configuredRewrites: () => ({ beforeFiles: [], afterFiles: [], fallback: [] }),
  ownRewrites: () => [],
  readSetting: () => ({
    leaning,
    interceptions: [],
    routes: [
      { pattern: "^/open$", isPage: true, isProtected: false },
      { pattern: "^/file$", isPage: false, isProtected: false },
      { pattern: "^/html$", isPage: false, isProtected: false, usesNonce: true },
      { pattern: "^/staff$", isPage: true, isProtected: true, needs: [{ role: "staff" }] },
    ],
  }),
}));

const SITE = "http://localhost:3000";
beforeEach(() => void vi.spyOn(console, "warn").mockImplementation(() => {}));

async function ask(path: string, answer?: Response, cookie = "") {
  vi.mocked(onRequest).mockImplementationOnce(() => answer as never);
  const { status, headers } = await proxy(
    new NextRequest(SITE + path, { headers: { host: "localhost:3000", cookie } }),
  );
  return { status, ...Object.fromEntries(headers) } as Record<string, unknown>;
}

test("a rewrite is screened as the page that it leads to", async () => {
  expect(await ask("/open?a=1", NextResponse.rewrite(`${SITE}/staff`))).toEqual({
    status: 307,
    location: `${SITE}/login?next=%2Fopen%3Fa%3D1`,
  });
  const cookie = `authjs.session-token=${(await createUser()).token}`;
  expect(await ask("/open", NextResponse.rewrite(`${SITE}/staff`), cookie)).toMatchObject({
    "x-middleware-rewrite": `${SITE}/ecp-refusal`,
  });
  expect(await ask("/staff", NextResponse.rewrite(`${SITE}/open`))).toMatchObject({
    "x-middleware-rewrite": `${SITE}/open`,
    "content-security-policy": expect.stringContaining("'nonce-"),
  });
});

test("a redirect is sent as it is, and a file keeps the policy of next.config.ts", async () => {
  expect(await ask("/staff", NextResponse.redirect(`${SITE}/open`))).toEqual({
    status: 307,
    location: `${SITE}/open`,
  });
  expect(await ask("/file")).not.toHaveProperty("content-security-policy");
});

test("a handler that reads the nonce gets the policy that has it", async () => {
  const answer = await ask("/html");
  const nonce = String(answer["x-middleware-request-x-nonce"]);
  expect(answer["content-security-policy"]).toContain(`'nonce-${nonce}'`);
});

test("another letter case counts as guarded", async () => {
  expect(await ask("/Staff")).toMatchObject({ status: 307 });
});

test("while no file leans, each request is left to its own guard", async ({ onTestFinished }) => {
  const files = leaning.splice(0);
  onTestFinished(() => void leaning.push(...files));
  expect(await ask("/staff")).toMatchObject({ "x-middleware-next": "1" });
});
