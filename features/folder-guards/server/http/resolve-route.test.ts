import { expect, test, vi } from "vitest";
import type { Rewrite } from "../../protocol/routes";
import { configuredRewrites } from "./built-config";
import { resolveRoute } from "./resolve-route";

vi.hoisted(() => vi.stubEnv("APP_BASE_PATH", "/shop"));
vi.mock("./built-config", () => ({ configuredRewrites: vi.fn() }));

const routes = [
  { pattern: "^/staff/?$", isPage: true, isProtected: true },
  { pattern: "^/open/?$", isPage: true, isProtected: false },
];

function isProtected(path: string, rewrite: Rewrite, headers = {}) {
  const rewrites = { beforeFiles: [rewrite], afterFiles: [], fallback: [] };
  vi.mocked(configuredRewrites).mockReturnValue(rewrites);
  const app = { routes, interceptions: [], fence: [], guardedActions: [] };
  const request = new Request(`http://localhost/shop${path}`, { headers });
  return resolveRoute(app, request, path)?.isProtected ?? false;
}

const TO_STAFF = { source: "/shop/open", destination: "/shop/staff" };

test("a rewrite takes on the guard of its destination, for the requests that it applies to", () => {
  expect(isProtected("/open", TO_STAFF)).toBe(true);
  expect(isProtected("/", { ...TO_STAFF, source: "/shop" })).toBe(true);
  expect(isProtected("/staff", { source: "/shop/staff", destination: "/shop/open" })).toBe(false);
  const rewrite: Rewrite = { ...TO_STAFF, has: [{ type: "cookie", key: "beta" }] };
  expect(isProtected("/open", rewrite)).toBe(false);
  expect(isProtected("/open", rewrite, { cookie: "beta=1" })).toBe(true);
});

test("a rewrite outside the base path does not open the same path inside it", () => {
  expect(isProtected("/staff", { source: "/staff", destination: "https://a.test" })).toBe(true);
});

test.each(["rsc", "Next-Router-Prefetch", "x-forwarded-host"])(
  "a rewrite could apply if it goes by %s, which the proxy does not see as Next.js will",
  (key) => {
    const conditions = [{ type: "header", key } as const];
    expect(isProtected("/open", { ...TO_STAFF, has: conditions })).toBe(true);
    expect(isProtected("/open", { ...TO_STAFF, missing: conditions }, { [key]: "1" })).toBe(true);
  },
);
