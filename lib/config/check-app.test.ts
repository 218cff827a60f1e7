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
  "(protected)/_parts/page.tsx": BARE,
  "(protected)/[team]/page.tsx": GUARDED,
  "notes/shared/page.tsx": BARE,
  "inbox/page.tsx": BARE,
  "files/open/[name]/route.ts": "",
});

test.each([
  ...["/", "/notes", "/notes/", "/%6Eotes", "/notes/1", "/notes/a%2Fb", "/notes%2F1", "/inbox"],
  ...["/notes/%73hared", "/notes.rsc", "/notes.segments/_tree.segment.rsc", "/index.rsc"],
  ...["/_next/data/build/notes.json", "/files", "/files/a/b%0A", "/files/open"],
  ...["/report/opengraph-image-1a2b3c", encodeURI("/звіт.csv")],
])("%s is protected", (address) => {
  expect(findRoute(routes, address)?.isProtected).toBe(true);
});

test.each(["/notes/shared", "/files/open/a", "/robots.txt", "/_parts", "/notes/1/more"])(
  "%s is left to itself",
  (address) => expect(findRoute(routes, address)?.isProtected ?? false).toBe(false),
);

test.each<[string, string, string, Record<string, string>?, object?]>([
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
  expect(() => check({ "(protected)/a/[id]/page.tsx": BARE }, listing("/a/1"))).toThrow("/a/1");
});
