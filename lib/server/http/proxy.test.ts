import { NextRequest, NextResponse } from "next/server";
import { beforeEach, expect, test, vi } from "vitest";
import { pool } from "@/lib/server/storage/database-pool";
import { createUser } from "@/test/support/in-process";

const hook = vi.hoisted(() => vi.fn());
vi.mock("../on-request", () => ({ onRequest: hook }));
vi.mock("@/features/proxy", () => ({ proxyFeatures: {} }));

const SITE = "http://localhost:3000";
const HANDLERS = [
  { pattern: "^/file$", usesNonce: false },
  { pattern: "^/html$", usesNonce: true },
];

let proxy: (request: NextRequest) => Promise<Response>;
beforeEach(async () => {
  vi.restoreAllMocks();
  vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.stubEnv("APP_HANDLERS", JSON.stringify(HANDLERS));
  vi.stubEnv("APP_OPTIONS", JSON.stringify({ uploadLimitBytes: 200_000 }));
  vi.resetModules();
  ({ proxy } = await import("@/proxy"));
});

async function ask(
  path: string,
  init: { answer?: Response; body?: BodyInit; headers?: object } = {},
) {
  hook.mockImplementationOnce(() => init.answer);
  const headers = { host: "localhost:3000", ...init.headers };
  const method = init.body ? "POST" : "GET";
  const response = await proxy(new NextRequest(SITE + path, { method, body: init.body, headers }));
  const text = await response.text();
  return { status: response.status, text, ...Object.fromEntries(response.headers) } as Record<
    string,
    unknown
  >;
}

const PASSED = { "x-middleware-next": "1" };
const ACTION = { accept: "text/x-component", "next-action": "1" };

test("for a page it reads no session", async () => {
  const cookie = `authjs.session-token=${(await createUser()).token}`;
  const query = vi.spyOn(pool(), "query");
  expect(await ask("/dashboard", { headers: { cookie } })).toMatchObject(PASSED);
  const small = { ...ACTION, cookie, "content-length": "2" };
  expect(await ask("/dashboard", { body: "[]", headers: small })).toMatchObject(PASSED);
  expect(query).not.toHaveBeenCalled();
});

test("only someone who is signed in can upload, and the caller gets an error that says why", async () => {
  const cookie = `authjs.session-token=${(await createUser()).token}`;
  const send = (bytes: number, headers = {}) =>
    ask("/notes", { body: "[]".padEnd(bytes), headers: { ...ACTION, ...headers } });
  expect(await send(100_000, { cookie })).toMatchObject(PASSED);
  expect(await send(300_000, { cookie })).toMatchObject({
    status: 413,
    "content-type": "text/plain",
    text: expect.stringMatching(/195 KiB.* \(request_too_large\)$/),
  });
  expect((await send(100_000)).text).toContain("64 KiB");
  expect((await send(100_000, { "x-ecp-account": "1" })).text).toContain("(signed_out)");
});

test("a page refuses another origin, and a handler decides for itself", async () => {
  const body = new FormData();
  body.set("text", "x".repeat(100_000));
  const headers = { origin: "https://bank.test" };
  expect(await ask("/notes", { body: "a", headers })).toMatchObject({ status: 403 });
  expect(await ask("/file", { body, headers })).toMatchObject(PASSED);
  vi.stubEnv("APP_HAS_REWRITES", "yes");
  expect(await ask("/elsewhere", { body: "a", headers })).toMatchObject(PASSED);
  expect(await ask("/notes", { body, headers })).toMatchObject({ status: 403 });
});

test("the hook's headers and cookies pass, but not a page's policy or nonce", async () => {
  const answer = NextResponse.rewrite(`${SITE}/other`, {
    request: { headers: new Headers({ "x-tenant": "a", "x-nonce": "chosen" }) },
    headers: { "x-own": "b", "content-security-policy": "frame-ancestors *" },
  });
  answer.cookies.set("one", "1");
  expect(await ask("/open", { answer })).toMatchObject({
    "x-middleware-rewrite": `${SITE}/other`,
    "x-middleware-request-x-tenant": "a",
    "x-middleware-request-x-nonce": expect.not.stringContaining("chosen"),
    "x-own": "b",
    "set-cookie": "one=1; Path=/",
    "content-security-policy": expect.stringContaining("frame-ancestors 'none'"),
  });
});

test("a rewrite made from nextUrl stays on a server that listens on 127.0.0.1", async () => {
  const url = "http://127.0.0.1:3000/members";
  const request = new NextRequest(url, { headers: { host: "localhost:3000" } });
  // As Next.js gives it to a proxy.
  Object.defineProperty(request, "url", { value: url });
  hook.mockReturnValueOnce(NextResponse.rewrite(new URL("/org?page=2", request.nextUrl)));
  expect((await proxy(request)).headers.get("x-middleware-rewrite")).toBe(
    "http://127.0.0.1:3000/org?page=2",
  );
});

test("the hook's redirect is sent as it is", async () => {
  const answer = NextResponse.redirect(`${SITE}/open`);
  expect(await ask("/notes", { answer })).toEqual({
    status: 307,
    text: "",
    location: `${SITE}/open`,
  });
});

test("if Next.js renames its headers, a hook's request does not go on unchecked", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const renamed = () => new NextResponse(null, { headers: { "x-proxy-next": "1" } });
  vi.spyOn(NextResponse, "next").mockImplementation(renamed);
  expect(await ask("/notes", { answer: renamed() })).toMatchObject({ status: 500 });
});

test("a file keeps the policy of next.config.ts, unless it reads the nonce", async () => {
  expect(await ask("/file")).not.toHaveProperty("content-security-policy");
  const answer = await ask("/html");
  const nonce = String(answer["x-middleware-request-x-nonce"]);
  expect(answer["content-security-policy"]).toContain(`'nonce-${nonce}'`);
});
