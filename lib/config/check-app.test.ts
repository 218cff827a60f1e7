import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { findRoute } from "../protocol/routes";
import { checkApp } from "./check-app";

const BARE = "export default async function Page() { return await secret(); }";
const GUARDED = "export default async function Page() { await requireSession(); }";
const ADMIN = GUARDED.replace("();", '({ role: "admin" });');
const STATIC = `export const dynamic = "force-static"; ${BARE}`;
const ACTION = 'async function save() { "use server"; if (a) { b(); } await requireSession(); }';
const calling = (code: string) => `export default async function Page() { ${code}; }`;
const ROUTE = "export const GET = protectedRoute<Segment>(read);";

function check(files: Record<string, string>, facts = {}) {
  const root = mkdtempSync(path.join(tmpdir(), "ecp-app-"));
  try {
    for (const [name, source] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(root, "app", name)), { recursive: true });
      writeFileSync(path.join(root, "app", name), source);
    }
    return checkApp(root, { staticPages: [], hasRewrites: false, ...facts });
  } finally {
    rmSync(root, { recursive: true });
  }
}

const routes = check({
  "(protected)/page.tsx": BARE,
  "(protected)/(work)/notes/page.tsx": BARE,
  "(protected)/notes/[id]/page.js": BARE,
  "(protected)/@side/inbox/page.tsx": BARE,
  "(protected)/files/[[...path]]/route.ts": "",
  "(protected)/report/opengraph-image.tsx": BARE,
  "(protected)/звіт.csv/route.ts": "",
  "(protected)/_parts/a/page.tsx": BARE,
  "(protected)/[team]/page.tsx": GUARDED,
  "notes/shared/page.tsx": BARE,
  "inbox/page.tsx": BARE,
  "files/open/[name]/route.ts": "",
  "robots.ts": "",
  "icon.ts": "",
  "../public/notes/a b.png": "",
  "../public/logo.svg": "",
});

test.each([
  ...["/", "/notes", "/notes/", "/%6Eotes", "/notes/1", "/notes/a%2Fb", "/notes%2F1", "/inbox"],
  ...["/notes/%73hared", "/notes.rsc", "/notes.segments/_tree.segment.rsc", "/index.rsc"],
  ...["/_next/data/build/notes.json", "/files", "/files/a/b%0A", "/files/open"],
  ...["/acme", "/other.svg", "/notes/other.png"],
  ...["/report/opengraph-image-1a2b3c", encodeURI("/звіт.csv")],
])("%s is protected", (address) => {
  expect(findRoute(routes, address)?.isProtected).toBe(true);
});

test.each([
  "/notes/shared",
  "/files/open/a",
  "/robots.txt",
  "/icon",
  "/logo.svg",
  "/notes/a%20b.png",
  "/_next/image",
  "/_parts/a",
  "/notes/1/more",
])("%s is left to itself", (address) =>
  expect(findRoute(routes, address)?.isProtected ?? false).toBe(false),
);

type Case = [string, string, string, Record<string, string>?, object?];

test.each<Case>([
  ["(protected)/[team]/page.tsx", `// await requireSession()\n${BARE}`, GUARDED],
  ["(protected)/[team]/page.tsx", GUARDED.replace("await ", ""), GUARDED],
  ["(protected)/[team]/page.tsx", `${GUARDED} export const generateMetadata = title;`, GUARDED],
  ["(protected)/[team]/layout.tsx", BARE, "export default ({ children }) => children;"],
  ["(protected)/[team]/@side/default.tsx", BARE, GUARDED],
  ["(protected)/feed/(..)photo/page.tsx", BARE, GUARDED],
  ["(protected)/api/a/route.ts", "export async function GET() {}", ROUTE],
  [
    "(protected)/api/a/route.ts",
    "export const GET=()=>1",
    "export const GET=async()=>await requireTeam()",
  ],
  ["(protected)/api/a/route.ts", "export const GET: Handler = publicRoute(read);", ROUTE],
  [
    "(protected)/api/a/route.ts",
    `${ROUTE} export const POST = write;`,
    `${ROUTE} export const POST = GET;`,
  ],
  [
    "(protected)/api/a/route.ts",
    "export const { GET } = handlers;",
    `export const maxDuration = 5; ${ROUTE}`,
  ],
  ["(protected)/ecp/a/route.ts", "export { read as GET };", ROUTE],
  ["(protected)/ecp/a/route.ts", 'export * from "./read";', ROUTE],
  ["(protected)/notes/page.tsx", BARE, GUARDED, {}, { hasRewrites: true }],
  ["(protected)/staff/pay/page.tsx", GUARDED, ADMIN, { "(protected)/staff/layout.tsx": ADMIN }],
  ["members/page.tsx", BARE, GUARDED, { "members/layout.tsx": GUARDED }],
  ["(protected)/[team]/page.tsx", `${BARE} ${ACTION}`, `${GUARDED} ${ACTION}`],
  ["(protected)/[team]/page.tsx", BARE, calling("await Promise.all([params, requireSession()])")],
  ["(protected)/staff/pay/layout.tsx", BARE, ADMIN, { "(protected)/staff/layout.tsx": ADMIN }],
  ...[
    calling("await requireAdmin()"),
    calling("await requireSession(OPTIONS)"),
    calling("await requireSession({ identity: true })"),
    calling('if (!(await requireSession()).roles.includes("a")) forbidden()'),
  ].map((layout): Case => [
    "(protected)/staff/page.tsx",
    calling("await requireUser()"),
    layout,
    { "(protected)/staff/layout.tsx": layout },
  ]),
  ...[
    calling("await requireUser()"),
    calling('if (!(await auth())) redirect("/login")'),
    calling('const session = await auth(); if (!session?.user) redirect("/login")'),
  ].map((layout): Case => ["members/page.tsx", BARE, layout, { "members/layout.tsx": layout }]),
  ["posts/[slug]/page.tsx", "export function generateStaticParams() { return []; }", BARE],
  ["[lang]/pricing/page.tsx", BARE, STATIC, {}, { staticPages: ["/en/pricing"] }],
  ["(protected)/admin/pay/page.tsx", BARE, ADMIN, { "(protected)/admin/layout.tsx": ADMIN }],
  ["pricing/page.tsx", STATIC, BARE],
  ["blog/[slug]/page.tsx", BARE, STATIC, {}, { staticPages: ["/blog/*"] }],
  ["(protected)/notes/page.tsx", STATIC, BARE],
])("%s is named as `%s`, and passes once mended", (name, wrong, right, others, facts) => {
  expect(() => check({ ...others, [name]: wrong }, facts)).toThrow(`app/${name} `);
  expect(() => check({ ...others, [name]: right }, facts)).not.toThrow();
});

test("no page that takes a key file can be made static", () => {
  const listing = (page: string) => ({ staticPages: [page] });
  expect(() => check({ "(auth)/login/page.tsx": STATIC }, listing("/login"))).toThrow("key file");
  expect(() => check({ "(protected)/a/[id]/page.tsx": BARE }, listing("/a/1"))).toThrow("key file");
});

test("an optional catch-all that is static needs its parent's path too", () => {
  const files = { "docs/[[...slug]]/page.tsx": STATIC, "docs/[[...slug]]/page.css": "" };
  expect(() => check(files, { staticPages: ["/docs/*"] })).toThrow("staticPages");
  expect(() => check(files, { staticPages: ["/docs", "/docs/*"] })).not.toThrow();
});

test("a layout that only greets, or sends the signed-in away, asks nothing of its pages", () => {
  const layout = calling('const session = await auth(); if (session) redirect("/dashboard")');
  expect(() => check({ "welcome/layout.tsx": layout, "welcome/page.tsx": BARE })).not.toThrow();
});
