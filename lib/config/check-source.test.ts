import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { IMPORTS, inApp } from "@/test/support/app-files";
import { checkSource } from "./check-source";
import { withEcp } from "./with-ecp";

const fn = (code: string, name = "default async function Page") =>
  `export ${name}({ children, params }) { ${code}; return children; }`;
const calling = (code: string) => `${IMPORTS} ${fn(code)}`;
const metadata = (code: string) => fn(code, "async function generateMetadata");
const BARE = calling("await secret()");
const GUARDED = calling("await requireSession()");
const ADMIN = calling('await requireSession({ role: "admin" })');
const TEAM = `import { requireTeam } from "@/lib/team"; ${calling("await requireTeam(params)")}`;
const STATIC = `export const dynamic = "force-static"; export default () => null;`;

const LIBRARY = {
  "../lib/team.ts": `export * from "./server/guards"; export const ADMIN = "admin";
    export const requireTeam = cache(async () => {});`,
  "../lib/pages.tsx": `${GUARDED} ${fn("await secret()", "async function Bare")}`,
  "../lib/client.tsx": `"use client"; export default () => null;`,
};

/** The message with which the build would stop, or "". */
function faults(files: Record<string, string>, options = {}) {
  try {
    inApp({ ...LIBRARY, ...files }, (root) =>
      checkSource(root, { guards: ["requireTeam"], staticPages: [], ...options }),
    );
    return "";
  } catch (error) {
    return (error as Error).message;
  }
}

test.each([
  GUARDED,
  ADMIN,
  TEAM,
  calling("const { user } = await requireSession()"),
  calling("const name = (await requireSession()).user.username"),
  calling("const notes = await listNotes(await requireSession(), await params)"),
  `${IMPORTS} export default async () => <h1>Hello, {(await requireSession()).user.username}</h1>;`,
  `${IMPORTS} const Page = async () => { await requireSession(); }; export default Page;`,
  `import { requireSession as must } from "../../lib/team"; ${fn("await must()")}`,
  `import * as kit from "@/lib/server/guards"; ${fn("await kit.requireSession()")}`,
  `${GUARDED} export const generateMetadata = titled("a");`,
  `${GUARDED} export const metadata = { title: "Notes" };`,
  GUARDED + metadata("await requireSession()"),
  `"use client"; ${BARE}`,
  'export { default } from "@/lib/pages";',
  'import Page from "@/lib/pages"; export { Page as default };',
  'export { default } from "@/lib/client";',
])("a protected page passes as `%s`", (page) => {
  expect(faults({ "(protected)/page.tsx": page })).toBe("");
});

test.each([
  BARE,
  "export default () => <p>Fixed text</p>;",
  calling("requireSession()"),
  calling("await secret(); await requireSession()"),
  calling("const { id } = await params; await requireSession()"),
  calling("const data = secret(), session = await requireSession()"),
  calling("const { a = secret() } = await requireSession()"),
  calling("await requireSession(secret())"),
  calling("await Promise.all([requireSession(), secret()])"),
  calling("await requireSession().catch(() => null)"),
  calling("if (isLive) await requireSession()"),
  calling("isLive && (await requireSession())"),
  calling("const a = isLive ? await requireSession() : null"),
  calling("log?.(await requireSession())"),
  calling("try { await requireSession(); } catch {}"),
  calling("for (const it of []) await requireSession()"),
  calling("const later = async () => await requireSession()"),
  calling("await currentSession()"),
  calling("await requireAdmin()"),
  calling('"use cache"; await requireSession()'),
  `// await requireSession()\n${BARE}`,
  `${IMPORTS} export default async ({ a = secret() }) => { await requireSession(); };`,
  `${IMPORTS} export default async ({ requireSession }) => { await requireSession(); };`,
  `const requireSession = async () => {}; ${fn("await requireSession()")}`,
  `import { requireSession } from "a-package"; ${fn("await requireSession()")}`,
  `${IMPORTS} let Page = async () => { await requireSession(); }; export default Page;`,
  `${IMPORTS} export default wrap(async () => { await requireSession(); });`,
  `${IMPORTS} export default class Page {}`,
  GUARDED + metadata("await secret()"),
  ADMIN + metadata("await requireSession()"),
  `${GUARDED} export const generateViewport = viewportOf(secret);`,
  `${GUARDED} export const metadata = { title: await secret() };`,
  `${GUARDED} const titled = () => secret; export const generateMetadata = titled("a");`,
  `${GUARDED} export * from "a-package";`,
  'export { Bare as default } from "@/lib/pages";',
  'export { default } from "a-package";',
  'export { default } from "./page";',
  "module.exports = () => secret();",
  "",
])("a protected page is named as `%s`", (page) => {
  expect(faults({ "(protected)/page.tsx": page })).toContain("app/(protected)/page.tsx must");
});

test.each([
  ...["page.js", "page.mdx", "[id]/page.tsx", "(.)photo/page.tsx", "@side/page.tsx"],
  ...["@side/default.tsx", "a/layout.tsx", "template.tsx", "loading.tsx", "not-found.tsx"],
  ...["forbidden.tsx", "unauthorized.tsx", "opengraph-image.tsx", "icon2.ts", "sitemap.ts"],
])("%s needs its own guard beneath one, and nowhere else", (name) => {
  const files = { [`members/${name}`]: BARE };
  expect(faults(files)).toBe("");
  expect(faults({ ...files, "members/layout.tsx": GUARDED })).toContain(`app/members/${name} must`);
});

test("a template's guard counts as a layout's, for all but the layout around it", () => {
  const said = faults({ "a/template.tsx": ADMIN, "a/layout.tsx": BARE, "a/page.tsx": GUARDED });
  expect(said.match(/app\/\S+/g)).toEqual(["app/a/page.tsx"]);
});

test("other endings count where next.config.ts names them", () => {
  const files = { "(protected)/page.page.tsx": BARE, "(protected)/_parts/page.tsx": BARE };
  expect(faults(files)).toBe("");
  expect(faults(files, { pageExtensions: ["page.tsx"] })).toContain("page.page.tsx must");
});

test.each([
  ['export default ({ children }) => <div className="a">{children}</div>;', true],
  ["export default function Loading(props: Props) { return <p>{props.children}</p>; }", true],
  ["export default () => <Sidebar />;", false],
  ["export default () => <parts.Sidebar />;", false],
  ["export default () => <p>{process.env.SECRET}</p>;", false],
  ["const notes = load(); export default () => <p>{notes}</p>;", false],
  ["export default async ({ params }) => <p>{await params}</p>;", false],
])("a layout that is `%s` can read no data: %s", (layout, isFixed) => {
  expect(faults({ "(protected)/a/layout.tsx": layout }) === "").toBe(isFixed);
});

test.each([
  ['export const GET = protectedRoute<Segment>(read, { role: "admin" });', ""],
  [
    'export const GET = protectedRoute(async () => { await requireSession({ role: "admin" }); });',
    "",
  ],
  ['export async function GET() { await requireSession({ role: "admin" }); }', ""],
  ['const read = protectedRoute(a, { role: "admin" }); export { read as GET, read as HEAD };', ""],
  ["export const GET = protectedRoute(read);", "GET"],
  ['export const GET = protectedRoute(read, { role: "admin", ...more });', "GET"],
  ['export const GET = publicRoute(read, { role: "admin" });', "GET"],
  ['export const GET = protectedRoute(a, { role: "admin" }), DELETE = () => wipe();', "DELETE"],
  ["export const { POST } = handlers;", "POST"],
])("beneath a role, a handler that is `%s` is named for: %s", (code, method) => {
  const said = faults({ "api/layout.tsx": ADMIN, "api/a/route.ts": `${IMPORTS} ${code}` });
  const cure = `app/api/a/route.ts must export \`${method} = protectedRoute(handler, { role: "admin" })\`.`;
  expect(said.split("\n  ").slice(1)).toEqual(method ? [cure] : []);
});

test.each([
  ['{ role: "admin" }', "", "{ role: ADMIN, passkey: true }"],
  ["{ role: ADMIN }", '{ role: "staff" }', "OPTIONS"],
  ['{ role: "admin" }', "{ role: process.env.ROLE }", "{ role: `admin` }"],
  ["{ passkey: true, identity: false }", "{ passkey: false }", "{ passkey: true }"],
  ["{ identity: true }", "{ passkey: true }", '{ identity: "gov" }'],
  ['{ identity: "gov" }', "{ identity: true }", '{ identity: "gov" }'],
])("beneath requireSession(%s), a page may not ask for (%s), and may for (%s)", (...options) => {
  const [layout = "", wrong = "", right = ""] = options.map(
    (it) => `import { ADMIN } from "@/lib/team"; const OPTIONS = { role: "admin" } as const;
      ${calling(`await requireSession(${it})`)}`,
  );
  expect(faults({ "a/layout.tsx": layout, "a/page.tsx": wrong })).toContain("app/a/page.tsx must");
  expect(faults({ "a/layout.tsx": layout, "a/page.tsx": right })).toBe("");
});

test("nested guards add up, and the message gives each file with its line", () => {
  const both = 'await requireSession({ role: "admin" }); await requireTeam(params, "owner")';
  const files = {
    "a/layout.tsx": ADMIN,
    "a/b/layout.tsx": calling(both),
    "a/page.tsx": BARE,
    "a/b/page.tsx": calling(
      'await requireSession({ role: "admin" }); await requireTeam(1, "guest")',
    ),
    "a/b/c/page.tsx": calling(both.replace("; ", "; await secret(); ")),
    "a/b/d/page.tsx": calling(both.replace("params", "(await params).team")),
    "ab/page.tsx": BARE,
  };
  expect(faults(files).split("\n  ").slice(1).sort()).toEqual([
    'app/a/b/c/page.tsx must begin its default export with `await requireTeam(…, "owner");`.',
    'app/a/b/page.tsx must begin its default export with `await requireTeam(…, "owner");`.',
    'app/a/page.tsx must begin its default export with `await requireSession({ role: "admin" });`.',
  ]);
});

test("a guarded page's metadata asks for the same, wherever the page is", () => {
  expect(faults({ "page.tsx": ADMIN + metadata("await secret()") })).toContain(
    "`generateMetadata`",
  );
});

const SESSION = "const { user, roles } = await requireSession();";

test.each([
  `${SESSION} assert(roles.includes("admin"))`,
  `${SESSION} assert.ok(roles.includes("admin"))`,
  `${SESSION} await database().grant.findFirstOrThrow({ where: { userId: user.id } })`,
  `${SESSION} try { await db.grant.findFirstOrThrow(user); } catch {}`,
  `${SESSION} for (const it of roles) if (it === "admin") return children; forbidden()`,
  `${SESSION} if (!roles.length) throw new Error()`,
  `${SESSION} if (!roles.length) return null`,
  `${SESSION} const shown = roles.length ? children : null`,
  `${SESSION} const shown = <p>{roles.length > 0 && children}</p>`,
  `${SESSION}\n// This is not a guard to remove.\nif (!roles.length) notFound()`,
  `${SESSION}\n// Not a guard.\nif (isLive) await requireSession({ role: "admin" })`,
  'if (!(await currentSession())) redirect("/login")',
  "await secret(); await requireSession()",
  "await requireSession({ role: process.env.ROLE })",
  "await requireAdmin()",
])("a layout with `%s` stops the build, since the files beneath cannot be held to it", (code) => {
  const said = faults({ "a/layout.tsx": calling(code), "a/page.tsx": GUARDED });
  expect(said).toMatch(/app\/a\/layout.tsx has `.*`, which protects no file beneath it/);
});

test.each([
  `${SESSION}\n// Not a guard: new users see the tour first.\nif (!user.isReady) redirect("/start")`,
  `${SESSION} const name = roles.length ? <b /> : null`,
  `${SESSION} async function leave() { "use server"; await requireSession({ role: "a" }); redirect("/"); }`,
  "if (!(await findOrganisation(params))) notFound()",
])("a layout with `%s` asks no more of its pages", (code) => {
  expect(faults({ "a/layout.tsx": calling(code), "a/page.tsx": GUARDED })).toBe("");
});

test("a layout that cannot be read stops the build, and no comment waives a guard", () => {
  expect(faults({ "a/layout.tsx": 'export default withRole("admin", A);' })).toContain("plain");
  const layout = calling('\n// Not a guard.\nawait requireSession({ role: "admin" })');
  expect(faults({ "a/layout.tsx": layout, "a/page.tsx": GUARDED })).toContain("page.tsx must");
});

test("folder-guards stands in for the kit's guard, and not for one that the app has named", () => {
  const options = { hasFolderGuards: true };
  expect(faults({ "a/layout.tsx": ADMIN, "a/page.tsx": BARE }, options)).toBe("");
  expect(faults({ "a/layout.tsx": TEAM, "a/page.tsx": GUARDED }, options)).toContain("requireTeam");
});

test("a change to a re-export's target is noticed", () => {
  inApp({ ...LIBRARY, "(protected)/page.ts": 'export { default } from "@/lib/pages";' }, (root) => {
    const check = () => checkSource(root, { guards: [], staticPages: [] });
    expect(check).not.toThrow();
    writeFileSync(path.join(root, "lib/pages.tsx"), BARE);
    expect(check).toThrow("app/(protected)/page.ts must");
  });
});

test.each<[string, string, string, string[], Record<string, string>?]>([
  ["posts/[slug]/page.tsx", `${BARE} export const generateStaticParams = () => [];`, BARE, []],
  ["[lang]/pricing/page.tsx", BARE, STATIC, ["/en/pricing"]],
  ["members/page.tsx", STATIC, GUARDED, [], { "members/layout.tsx": GUARDED }],
  ["pricing/page.tsx", STATIC, BARE, []],
  ["blog/[slug]/page.tsx", BARE, STATIC, ["/blog/*"]],
])("the static page %s is named as `%s`, and passes once mended", (name, wrong, right, ...rest) => {
  const [staticPages, others] = rest;
  expect(faults({ ...others, [name]: wrong }, { staticPages })).toMatch(/page.tsx .*static/);
  expect(faults({ ...others, [name]: right }, { staticPages })).toBe("");
});

test("no page that takes a key file can be made static", () => {
  const listing = (page: string) => ({ staticPages: [page] });
  expect(faults({ "(auth)/login/page.tsx": STATIC }, listing("/login"))).toContain("key file");
  expect(faults({ "(protected)/a/[id]/page.tsx": GUARDED }, listing("/a/1"))).toContain("key file");
});

test("an optional catch-all that is static needs its parent's path too", () => {
  const files = { "docs/[[...slug]]/page.tsx": STATIC, "docs/[[...slug]]/page.css": "" };
  expect(faults(files, { staticPages: ["/docs/*"] })).toContain("staticPages");
  expect(faults(files, { staticPages: ["/docs", "/docs/*"] })).toBe("");
});

test("with cacheComponents, a static page stops the build with the reason", () => {
  expect(() => withEcp({ cacheComponents: true }, { staticPages: ["/pricing"] })).toThrow("nonce");
});

test("a bad option stops the build by its name", async () => {
  await expect(withEcp({}, { guards: ["requireTeam()"] }).headers?.()).rejects.toThrow("guards");
});

test.each([
  ["layout.tsx", '<script src="https://stats.example/a.js" />', true],
  ["layout.tsx", "<Tag src={process.env.URL} />", true],
  ["(auth)/layout.tsx", '<Tag id="a">{`load("//stats.example/a.js")`}</Tag>', true],
  ["(auth)/register/page.tsx", "<GoogleAnalytics />", true],
  ["page.tsx", "<GoogleAnalytics />", true],
  ["layout.tsx", '<Tag src="/own.js" />', false],
  ["layout.tsx", '<script type="application/ld+json">{"https://schema.org"}</script>', false],
  ["pricing/layout.tsx", '<Tag src="https://stats.example/a.js" />', false],
])("a script in %s, as %s, draws a warning: %s", (file, tag, isWarned) => {
  faults({ "page.tsx": BARE });
  const warn = vi
    .spyOn(console, "warn")
    .mockClear()
    .mockImplementation(() => {});
  const files = {
    "(auth)/register/page.tsx": BARE,
    "pricing/page.tsx": STATIC,
    [file]: 'import { Stats } from "@/lib/stats"; export default () => <Stats />;',
    "../lib/stats.tsx": `import Tag from "next/script";
      import { GoogleAnalytics } from "@next/third-parties/google";
      export const Stats = () => ${tag};`,
  };
  expect(faults(files, { staticPages: ["/pricing"] })).toBe("");
  expect(/script in lib.stats.tsx also runs/.test(warn.mock.calls.join())).toBe(isWarned);
});
