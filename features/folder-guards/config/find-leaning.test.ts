import { expect, test } from "vitest";
import { IMPORTS, inApp } from "@/test/support/app-files";
import { readApp } from "./check-app";
import { listLeaning } from "./configure";

const calling = (code: string, imports = "") =>
  `${IMPORTS} ${imports} export default async function Page({ children }) { ${code}; return children; }`;
const BARE = calling("await secret()");
const GUARDED = calling("await requireSession()");
const STAFF = calling('await requireSession({ role: "staff" })');
const HELPED = calling('await asRole("staff")', 'import { asRole } from "@/lib/roles";');
const LIBRARY = {
  "../lib/roles.ts": `${IMPORTS} export const asRole = (role) => requireSession({ role });`,
  "page.tsx": BARE,
  "staff/layout.tsx": STAFF,
};

function leaning(files: Record<string, string>, facts = {}, rewrite = "") {
  const [source = "", destination = ""] = rewrite.split(" ");
  const app = inApp({ ...LIBRARY, ...files }, (root) =>
    readApp(root, { staticPages: [], ...facts }),
  );
  return listLeaning(app, [{ source, destination }]).map(({ file }) => file.replace("app/", ""));
}

const action = (code: string) => `"use server"; ${IMPORTS} ${code}`;
const USES_ACTION = `import { save } from "./actions"; ${STAFF.replace("return children", "return <form action={save} />")}`;

test.each<[string, string, string, Record<string, string>?]>([
  ["(protected)/a/page.tsx", BARE, GUARDED],
  ["staff/page.tsx", GUARDED, STAFF],
  ["staff/page.tsx", STAFF.replace("await", "await secret(); await"), STAFF],
  ["staff/page.tsx", `${STAFF} export const metadata = { title: "Salaries" };`, STAFF],
  [
    "staff/loading.tsx",
    "export default () => <p>Salaries</p>;",
    '"use client"; export default () => null;',
  ],
  ["memo/page.tsx", `${HELPED} export const generateMetadata = async () => secret();`, HELPED],
  // The starter's own check sees no guard in these layouts.
  [
    "desk/page.tsx",
    BARE,
    `"use client"; ${BARE}`,
    {
      "desk/layout.tsx": `${IMPORTS} export default () => <Gate />; async function Gate() { await asRole("a"); } import { asRole } from "@/lib/roles";`,
    },
  ],
  // These stand above the guard or beside it, and had no address without it.
  ["reports/layout.tsx", BARE, GUARDED, { "reports/(protected)/page.tsx": GUARDED }],
  ["inbox/@side/page.tsx", BARE, GUARDED, { "inbox/(protected)/page.tsx": GUARDED }],
  [
    "staff/export/route.ts",
    `${IMPORTS} export async function POST() { await requireSession({ role: "staff" }); }`,
    `${IMPORTS} export const POST = protectedRoute(save, { role: "staff" });`,
  ],
  ...[
    "export async function save() {}",
    "export async function save() { await requireSession(); }",
    "export const save = protectedAction(schema, run);",
  ].map((code): [string, string, string, Record<string, string>] => [
    "staff/actions.ts",
    action(code),
    action(`const asStaff = (run) => protectedAction(schema, run, { role: "staff" });
      export const save = asStaff(run); export type Saved = 1;`),
    { "staff/page.tsx": USES_ACTION },
  ]),
  [
    "staff/page.tsx",
    STAFF.replace("return", 'async function save() { "use server"; await wipe(); } return'),
    STAFF.replace(
      "return",
      'async function save() { "use server"; await requireSession({ role: "staff" }); } return',
    ),
  ],
])("%s leans as `%s`, and not once mended", (name, wrong, right, others) => {
  expect(leaning({ ...others, [name]: wrong })).toContain(name);
  expect(leaning({ ...others, [name]: right })).not.toContain(name);
});

test("an image that is a file leans, since it cannot have a guard", () => {
  expect(leaning({ "staff/icon.png": "", "icon.png": "" })).toEqual(["staff/icon.png"]);
});

test("an action that a public page uses too was never protected", () => {
  const files = {
    "staff/page.tsx": USES_ACTION,
    "staff/actions.ts": action("export async function save() {}"),
    "page.tsx":
      'import { save } from "./staff/actions"; export default () => <form action={save} />;',
  };
  expect(leaning(files)).toEqual([]);
});

test("a helper leans until next.config.ts names it", () => {
  const files = { "desk/layout.tsx": HELPED, "desk/page.tsx": HELPED };
  expect(leaning(files)).toEqual(["desk/layout.tsx", "desk/page.tsx"]);
  expect(leaning(files, { guards: ["asRole"] })).toEqual([]);
});

test("a guarded page leans where staticPages would give it the weaker policy", () => {
  const files = { "(protected)/[team]/board/page.tsx": GUARDED };
  const facts = { staticPages: ["/blog/*"] };
  expect(leaning(files, facts)).toEqual(Object.keys(files));
  expect(leaning({ ...files, "blog/[slug]/page.tsx": BARE }, facts)).toEqual([]);
});

test("a handler leans if a rewrite hides that it is one, and that matters", () => {
  const files = {
    "api/upload/route.ts": "export const POST = save;",
    "api/feed/route.ts": "export const GET = read;",
  };
  expect(leaning(files, {}, "/upload /api/upload")).toEqual(["api/upload/route.ts"]);
  expect(leaning(files, {}, "/v1/:path* /api/:path*")).toEqual(["api/upload/route.ts"]);
  expect(leaning(files, {}, "/api/old /api/upload")).toEqual([]);
  expect(leaning(files, {}, "/feed /api/feed")).toEqual([]);
  expect(leaning(files, { hasHeaders: true }, "/feed /api/feed")).toEqual(["api/feed/route.ts"]);
});
