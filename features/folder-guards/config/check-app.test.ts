import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as temporary from "@/test/support/app-files";
import { findRoute } from "../protocol/routes";
import { readApp } from "./check-app";
import { withFence } from "./past-proxy";

const calling = (code: string, name = "default async function Page") =>
  `export ${name}({ children, params }) { ${code}; return children; }`;
const BARE = calling("await secret()");
const GUARDED = calling("await requireSession()");
const ADMIN = calling('await requireSession({ role: "admin" })');
const STATIC = `export const dynamic = "force-static"; ${BARE}`;
const ACTION = 'async function save() { "use server"; if (a) { b(); } await requireSession(); }';
const ROUTE = "export const GET = protectedRoute<Segment>(read);";
const TEAM = `import { requireTeam } from "@/lib/helpers"; ${calling("await requireTeam(params)")}`;
const showing = (tag: string) =>
  `import { ${tag} } from "@/lib/parts"; export default ({ children }) => <><${tag} />{children}</>;`;

const LIBRARY = {
  "../lib/guards.ts": `export async function requireSession() {} export function protectedAction() {}
    export const currentSession = cache(async () => {});`,
  "../lib/helpers.tsx": `import { requireSession as guard, protectedAction } from "./guards";
    export * from "./guards";
    export const ADMIN = "admin";
    export const asRole = (role) => guard({ role });
    export const adminAction = (run) => protectedAction(schema, run, { role: ADMIN });
    export const requireTeam = cache(async (params) => {
      const { user } = await guard();
      const member = await findMember(user.id, params);
      if (!member) notFound();
    });
    export async function loadTeam(params) { await requireTeam(params); }
    export const withRole = (role, Inner) => async (props) => { await asRole(role); return <Inner {...props} />; };
    export async function Gate() { await asRole(ADMIN); return null; }
    export async function AdminOnly({ children }) { await asRole(ADMIN); return children; }`,
  "../lib/parts.tsx": `import { readFileSync } from "node:fs";
    import { requireTeam } from "./helpers";
    async function List() { return await secret(); }
    export const Sidebar = () => <List />;
    export const Notes = () => readFileSync("notes");
    export const Logo = () => <b />;
    export async function Words() { return (await getTranslations())("hello"); }
    export async function Mixed() { await getTranslations(); return await secret(); }
    export async function Members() { await requireTeam(); return await secret(); }`,
};

const inApp = <Value>(files: Record<string, string>, run: (root: string) => Value) =>
  temporary.inApp({ ...LIBRARY, ...files }, run);

const read = (files: Record<string, string>, facts = {}) =>
  inApp(files, (root) => readApp(root, { staticPages: [], hasRewrites: false, ...facts }));

const check = (files: Record<string, string>, facts = {}) => read(files, facts).routes;

const routes = check({
  "(protected)/page.tsx": BARE,
  "(protected)/(work)/notes/page.tsx": BARE,
  "(protected)/notes/[id]/page.js": BARE,
  "(protected)/@side/inbox/page.tsx": BARE,
  "(protected)/files/[[...path]]/route.ts": "",
  "(protected)/report/opengraph-image.tsx": BARE,
  "(protected)/звіт.csv/route.ts": "",
  "(protected)/_parts/a/page.tsx": BARE,
  "(protected)/[team]/page.tsx": BARE,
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
  ...["/acme", "/other.svg", "/icon.png", "/icon-abcdef", "/robots", "/notes/other.png"],
  ...["/NOTES/1", "/Files/a/b", "/_next/data/build/notes/shared.rsc.json"],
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

const needsAt = (address: string, files: Record<string, string>) => {
  const route = findRoute(check(files), address);
  return route?.isProtected ? Object.assign({}, ...route.needs!) : undefined;
};

test.each([
  ADMIN,
  calling('await Promise.all([params, requireSession({ role: "admin", passkey: false })])'),
  `import { requireSession as must, ADMIN } from "@/lib/helpers"; ${calling("await must({ role: ADMIN })")}`,
  `import * as kit from "../../lib/helpers"; ${calling("await kit.requireSession({ role: kit.ADMIN })")}`,
  `import { asRole } from "@/lib/helpers"; ${calling('await asRole("admin")')}`,
  `const role = "admin", OPTIONS = { role } as const; ${calling("await requireSession(OPTIONS)")}`,
  calling('\n// Not a guard.\nawait requireSession({ role: "admin" })'),
  'export { AdminOnly as default } from "@/lib/helpers";',
  'import { AdminOnly } from "@/lib/helpers"; export default (p) => <AdminOnly>{p.children}</AdminOnly>;',
  'import { Gate } from "@/lib/helpers"; export default (p) => <><Gate />{p.children}</>;',
  'import { withRole } from "@/lib/helpers"; export default withRole("admin", (p) => p.children);',
])("the proxy asks for the role beneath `%s`", (layout) => {
  const files = {
    "a/layout.tsx": layout,
    "a/b/page.tsx": BARE,
    "a/b/layout.tsx": showing("Sidebar"),
  };
  expect(needsAt("/a/b", files)).toEqual({ role: "admin" });
});

test("the proxy asks for what all the layouts over an address do, and for no more", () => {
  const files = {
    "a/layout.tsx": ADMIN,
    "a/(b)/template.tsx": calling('await requireSession({ passkey: true, identity: "gov" })'),
    "a/(b)/[...all]/page.tsx": BARE,
    "a/@side/c/page.tsx": BARE,
    "a/@side/layout.tsx": calling("await requireSession({ fresh: true })"),
    "a/feed/route.ts": "",
    "a/icon.png": "",
    "ab/page.tsx": ADMIN,
    "memo/page.tsx": `${ADMIN} export const generateViewport = async () => secret();`,
  };
  expect(() => check(files)).toThrow("app/a/@side/c/page.tsx must use");
  files["a/@side/c/page.tsx"] = files["a/@side/layout.tsx"];
  const all = { role: "admin", passkey: true, identity: "gov" };
  const admin = { role: "admin" };
  const addresses = ["/a/x/y", "/a/c", "/a/feed", "/a/icon.png", "/ab", "/memo"];
  expect(addresses.map((it) => needsAt(it, files))).toEqual([
    all,
    all,
    admin,
    all,
    undefined,
    admin,
  ]);
});

test("a handler that reads the nonce is noted", () => {
  const reading = 'export const GET = (request) => page(request.headers.get("x-nonce"));';
  const routes = check({ "html/route.ts": reading, "pdf/route.ts": ROUTE });
  expect(["/html", "/pdf"].map((it) => findRoute(routes, it)?.usesNonce)).toEqual([true, false]);
});

test("only a guard's own actions are answered with a result", () => {
  const actions = `"use server"; import { adminAction, protectedAction as guarded } from "@/lib/helpers";
    const logged = (run) => async (input) => run(input);
    export const a = guarded(), b = adminAction(), c = logged(guarded()); export async function d() {}`;
  const { guardedActions } = read({ "page.tsx": 'import { a } from "./do";', "do.ts": actions });
  expect(guardedActions).toEqual(["app/do.ts#a", "app/do.ts#b"]);
});

test("only an app with a dynamic first segment gets the fence, behind its own routes", () => {
  const files = { "api/a/[id]/route.ts": "", "a/[id]/page.tsx": BARE };
  expect(read(files).fence).toEqual([]);
  const { fence } = read({ ...files, "[team]/page.tsx": BARE });
  expect(fence.map((it) => it.destination)).toEqual(["/api/a/:p2", "/ecp/not-found"]);
  expect(read({ ...files, "[slug]/route.ts": "" }).fence).toEqual(fence);
});

test("no rewrite stands in two lists, since Next.js adds the base path to each in place", () => {
  const own = { source: "/api/old", destination: "/api/new" };
  const { fence } = read({ "[team]/page.tsx": BARE });
  const { afterFiles } = withFence({ beforeFiles: [], afterFiles: [], fallback: [own] }, fence);
  expect(afterFiles).toEqual([own, ...fence]);
  expect(afterFiles.filter((it) => [own, ...fence].includes(it))).toEqual([]);
});

const rewriting = (...pairs: string[]) => ({
  rewrites: pairs
    .map((pair) => pair.split(" "))
    .map(([source = "", destination = ""]) => ({ source, destination })),
});

test("a rewrite asks nothing of a page if the proxy sees it, or it leads elsewhere", () => {
  const facts = rewriting(
    "/a /notes",
    "/:lang(en|uk)/:p* /:p*",
    "/api/a /api/b",
    "/:p* https://a.test/:p*",
  );
  const files = { "(protected)/notes/page.tsx": BARE };
  expect(() => check(files, facts)).not.toThrow();
});

test.each(["/api/a /admin", "/:lang/:p* /:p*"])(
  "the kit's pages build with the rewrite %s",
  (pair) => {
    const facts = { staticPages: [], hasRewrites: true, ...rewriting(pair) };
    // An owner's own files, and own guards, may well have something to mend.
    const kit = /(ecp-refusal|account|admin)\S*page\.tsx must use `requireSession\(\)`/;
    expect(() => readApp(process.cwd(), facts)).not.toThrow(kit);
  },
  60_000,
);

test("a change to a helper is noticed, and nothing is read again without one", () => {
  inApp({ "a/layout.tsx": TEAM, "a/page.tsx": TEAM }, (root) => {
    const facts = { staticPages: [], hasRewrites: false };
    expect(readApp(root, facts)).toBe(readApp(root, facts));
    const guard = 'export const requireTeam = () => requireSession({ role: "a" });';
    writeFileSync(path.join(root, "lib/helpers.tsx"), guard);
    expect(findRoute(readApp(root, facts).routes, "/a")?.needs).toContainEqual({ role: "a" });
  });
});

type Case = [string, string, string, Record<string, string>?, object?];

const UNDER_TEAM = { "[org]/layout.tsx": TEAM };
const CHECK_ACCESS =
  "function checkAccess(session, options) { const code = deny(session, options); if (code) throw code; }" +
  "async function checkGrant(id) { await db.grant.findUniqueOrThrow({ id }); }";
const METADATA = (code: string) => calling(code, "async function generateMetadata");

test.each<Case>([
  ...[
    BARE,
    GUARDED,
    ADMIN,
    `// await requireTeam()\n${BARE} ${ACTION}`,
    TEAM.replace("await ", ""),
    TEAM.replace("await ", "if (a) await "),
    TEAM.replace("await ", "if (a) return secret(); await "),
    TEAM.replace(/await.*?;/, "try { $& } catch {}"),
    TEAM + METADATA("await secret()"),
    `${TEAM} export const generateViewport = viewportOf(secret);`,
    'export { default } from "a-package";',
  ].map((page): Case => ["[org]/page.tsx", page, TEAM, UNDER_TEAM]),
  ...[
    `"use client"; ${BARE}`,
    `${TEAM} export const generateMetadata = titled("a");`,
    TEAM + METADATA("await requireTeam()"),
    TEAM.replaceAll("requireTeam", "loadTeam"),
  ].map((page): Case => ["[org]/page.tsx", BARE, page, UNDER_TEAM]),
  ...[
    "a/layout",
    "template",
    "loading",
    "not-found",
    "forbidden",
    "unauthorized",
    "@a/default",
  ].map((name): Case => [`[org]/${name}.tsx`, showing("Sidebar"), showing("Logo"), UNDER_TEAM]),
  ["[org]/a/layout.tsx", showing("Notes"), showing("Words"), UNDER_TEAM],
  ["[org]/a/layout.tsx", showing("Mixed"), showing("Members"), UNDER_TEAM],
  ["[org]/layout.tsx", TEAM + METADATA("await secret()"), TEAM],
  ["[org]/opengraph-image.tsx", BARE, TEAM, UNDER_TEAM],
  [
    "[org]/a/route.ts",
    ROUTE,
    "export const GET = protectedRoute(async () => { await requireTeam(); });",
    UNDER_TEAM,
  ],
  ...[
    "await requireAdmin()",
    "await requireSession(options())",
    "await requireSession({ role: process.env.ROLE })",
    'if (isLive) await requireSession({ role: "a" })',
    'if (!(await requireSession()).roles.includes("a")) forbidden()',
    'const { roles } = await requireSession(); roles.includes("a") || notFound()',
    "const { user } = await requireSession(); if (await isBanned(user)) return <Banned />",
    "const { roles } = await requireSession(); for (const it of ROLES) if (!roles.includes(it)) notFound()",
    'await requireSession().then(({ roles }) => roles.includes("a") || notFound())',
    'const { user } = await requireSession(); if (user.username !== "boss") return null',
    "const { user } = await requireSession(); const seat = await findSeat(user.id); if (!seat) notFound()",
    'const session = await requireSession(); checkAccess(session, { role: "a" })',
    'const { roles } = await requireSession(); assert(roles.includes("a"))',
    'const session = await auth(); if (session) invariant(session.roles.includes("a"))',
    "const { user } = await requireSession(); await db.grant.findFirstOrThrow({ user })",
    "const { user } = await requireSession(); await db.grant.findFirstOrThrow({ user }).catch(() => notFound())",
    "const { user } = await requireSession(); try { await db.grant.findFirstOrThrow({ user }); } catch { notFound(); }",
    "const { user } = await requireSession(); await checkGrant(user.id)",
    'const { roles } = await requireSession(); for (const it of roles) if (it === "a") return children; forbidden()',
    "await requireSession(); const org = await findOrg(params); if (!org) notFound()",
    "const { roles } = await requireSession();\n// This is not a guard to remove.\nif (!roles.length) notFound()",
    "let s; s = await requireSession(); if (s.passkey) return children; throw new Error()",
  ].map((code): Case => [
    "(protected)/staff/page.tsx",
    GUARDED,
    calling(code) + CHECK_ACCESS,
    { "(protected)/staff/layout.tsx": calling(code) + CHECK_ACCESS },
  ]),
  ...[
    'if (!(await auth())) redirect("/login")',
    'if ((await auth()) === null) redirect("/login")',
    'const session = await auth(); if (!session?.user) redirect("/login")',
    '(await currentSession()) ?? redirect("/join")',
    "return (await auth()) ? children : <SignIn />",
    "if (isPrivate) await requireSession()",
  ].map((code): Case => [
    "members/page.tsx",
    BARE,
    GUARDED,
    { "members/layout.tsx": calling(code) },
  ]),
  [
    "a/@admin/page.tsx",
    GUARDED,
    ADMIN,
    {
      "a/layout.tsx": `export default async ({ admin, user }) =>
        (await requireSession()).roles.includes("admin") ? admin : user;`,
      "a/@user/page.tsx": BARE,
    },
  ],
  [
    "(protected)/api/a/layout.tsx",
    showing("Sidebar"),
    GUARDED,
    { "(protected)/api/a/page.tsx": GUARDED },
  ],
  [
    "api/a/route.ts",
    ROUTE,
    ROUTE.replace("read", 'read, { role: "admin" }'),
    { "api/layout.tsx": ADMIN },
  ],
  ["(protected)/feed/(..)[a]/[b]/page.tsx", BARE, GUARDED],
  [
    "(protected)/[a]/[b]/page.tsx",
    BARE,
    GUARDED,
    { "docs/[id]/page.tsx": "export const dynamicParams = false;" },
  ],
  ...[["/api/notes /notes"], ["/:lang/:p* /:p*"], ["/ecp/a /b", "/b /notes?a=1"]].map(
    (pairs): Case => ["(protected)/notes/page.tsx", BARE, GUARDED, {}, rewriting(...pairs)],
  ),
  ["(protected)/[a]/b/page.tsx", BARE, GUARDED, {}, rewriting("/api/v1/:p* /api/:p*")],
  ["(protected)/api/a/route.ts", "export async function GET() {}", ROUTE],
  [
    "(protected)/api/a/route.ts",
    "export const GET=()=>1",
    "export const GET=async()=>await requireSession()",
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
  ["members/page.tsx", STATIC, BARE, { "members/layout.tsx": GUARDED }],
  ["(protected)/notes/page.tsx", STATIC, BARE],
])("%s is named as `%s`, and passes once mended", (name, wrong, right, others, facts) => {
  expect(() => check({ ...others, [name]: wrong }, facts)).toThrow(`app/${name} `);
  expect(() => check({ ...others, [name]: right }, facts)).not.toThrow();
});

test.each([
  'const session = await auth(); if (session) redirect("/dashboard")',
  'const session = await auth(); if (session !== null) redirect("/dashboard")',
  "const Menu = async () => ((await auth())?.user.name ? <Hello /> : null); return <><Menu />{children}</>",
  "const session = await auth(); return <>{session ? <Hello /> : <SignIn />}{children}</>",
  'const session = await auth(); if (session?.roles.includes("a")) return <Wide>{children}</Wide>',
  "const name = (await auth()) && (await requireSession()).user.username",
  "const org = await findOrg(params); if (!org) notFound()",
  'const { user } = await requireSession();\n// Not a guard.\nif (!user.isReady) redirect("/start")',
])("a layout with `%s` asks nothing of its pages", (code) => {
  expect(() => check({ "a/layout.tsx": calling(code), "a/page.tsx": BARE })).not.toThrow();
});
