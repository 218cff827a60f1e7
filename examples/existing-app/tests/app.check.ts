import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test, type Page } from "@playwright/test";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { undoSection } from "@/packages/ecp-factor/tests/readme";
import {
  alertOf,
  chooseKey,
  expectAccessible,
  INSTALLED_IN,
  makeKey,
  PASSPHRASE,
  press,
  saved,
  scriptsOf,
} from "@/packages/ecp-factor/tests/steps";
import { withConnection } from "@/scripts/database/connect";
import { freePort, isListening } from "@/scripts/launcher/ports";
import { startChild, type Child } from "@/test/support/child";
import { addDatabase, rowsOf, startDatabase, type TestDatabase } from "@/test/support/database";

const PASSWORD = "the app's own password";
const inApp = (file: string) => path.join(INSTALLED_IN, file);

let server: TestDatabase;
let children: Child[] = [];
let env: Record<string, string>;
let site: string;

async function start(settings: Record<string, string>) {
  server = await startDatabase();
  const DATABASE_URL = await addDatabase(server.url);
  for (const file of [
    "prisma/migrations/20261201000000_init/migration.sql",
    "prisma/migrations/20261202000000_sessions/migration.sql",
    "node_modules/ecp-factor/migration.sql",
    "node_modules/ecp-factor/life-cycle.sql",
  ]) {
    await rowsOf(DATABASE_URL, readFileSync(inApp(file), "utf8"));
  }
  const ports = [await freePort(), await freePort()];
  site = `http://localhost:${ports[0]}`;
  env = {
    PATH: process.env.PATH!,
    DATABASE_URL,
    AUTH_URL: site,
    AUTH_SSO_ISSUER: `http://127.0.0.1:${ports[1]}`,
    AUTH_SSO_ID: "notes",
    AUTH_SSO_SECRET: randomBytes(32).toString("hex"),
    ...settings,
  };
  children = [
    ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1", "-p", `${ports[0]}`],
    ["tests/provider.mjs"],
  ].map((args) => startChild(process.execPath, args, { cwd: INSTALLED_IN, env }));
  await Promise.all(children.map((child, at) => child.until(() => isListening(ports[at]))));
}

async function stop() {
  await Promise.all(children.map((child) => child.stop()));
  await server?.stop();
}

async function sql(query: string, ...values: unknown[]) {
  return (await withConnection(env.DATABASE_URL, (client) => client.query(query, values))).rows;
}

/** A user from before the change: a bcrypt hash, an account at the provider, and a note. */
async function addUser() {
  const name = `ann${randomBytes(4).toString("hex")}`;
  const user = { name, id: `c${randomBytes(12).toString("hex")}`, email: `${name}@example.com` };
  const hash = createRequire(inApp("package.json"))("bcryptjs").hashSync(PASSWORD, 4);
  await sql(
    `INSERT INTO "User" (id, email, "passwordHash") VALUES ($1, $2, $3)`,
    user.id,
    user.email,
    hash,
  );
  await sql(
    `INSERT INTO "Account" (provider, "providerAccountId", type, "userId") VALUES ('sso', $1, 'oidc', $2)`,
    name,
    user.id,
  );
  await sql(`INSERT INTO "Note" VALUES ($1, 'A private note', $1)`, user.id);
  await sql("DELETE FROM ecp_rate_limits");
  return user;
}

const open = (page: Page, address: string) =>
  page.goto(site + address, { waitUntil: "networkidle" });

async function byPassword(page: Page, email: string, password = PASSWORD) {
  await page.context().clearCookies();
  await open(page, "/login");
  await page.getByLabel("E-mail").fill(email);
  await page.getByLabel("Password", { exact: true }).fill(password);
  await press(page, "Sign in");
}

async function byProvider(page: Page, name: string) {
  // The provider would remember its last user. The app's own cookies stay.
  await page.context().clearCookies({ domain: "127.0.0.1" });
  await open(page, "/login");
  await press(page, "Use single sign-on");
  await page.getByLabel("Subject").fill(name);
  await press(page, "Go on");
  await page.waitForURL(`${site}/**`, { waitUntil: "networkidle" });
}

const expectNotes = (page: Page) => expect(page.getByText("A private note")).toBeVisible();
const statusOfNotes = async (page: Page) => (await page.request.get(`${site}/api/notes`)).status();
const otherPage = async (page: Page) => (await page.context().browser()!.newContext()).newPage();

/** Leaves the page signed in. */
async function enrol(page: Page, name: string) {
  await byProvider(page, name);
  await page.getByRole("link", { name: "Your key" }).click();
  const pem = await makeKey(page);
  await press(page, "Enrol this key");
  return { pem, codes: (await saved(page, "recovery-codes.txt")).split("\n") };
}

async function signWith(page: Page, pem: string, button = "Sign in") {
  await chooseKey(page, pem);
  await press(page, button);
}

test.describe.configure({ mode: "parallel" });

const secret = randomBytes(32).toString("hex");
const SET_UPS = {
  "with JWT sessions, and NEXTAUTH_SECRET alone": { NEXTAUTH_SECRET: secret },
  "with database sessions": { AUTH_SECRET: secret, SESSIONS: "database" },
};

for (const [title, settings] of Object.entries(SET_UPS)) {
  test.describe(title, () => {
    test.describe.configure({ mode: "default" });
    test.beforeAll(() => start(settings));
    test.afterAll(stop);

    test("an enrolment keeps its own session, ends the others, and sends no secret", async ({
      page,
    }) => {
      const [{ name }, elsewhere] = [await addUser(), await otherPage(page)];
      await byProvider(elsewhere, name);
      await expectNotes(elsewhere);
      const bodies: string[] = [];
      page.on("request", (request) => bodies.push(request.postData() ?? ""));
      await enrol(page, name);
      expect([await statusOfNotes(page), await statusOfNotes(elsewhere)]).toEqual([200, 401]);
      expect(bodies.join()).toContain("BEGIN CERTIFICATE");
      expect(bodies.join()).not.toMatch(new RegExp(`PRIVATE KEY|${PASSPHRASE}`));

      await byProvider(page, name);
      await expectNotes(page);
      // A session that has ended links no other account at the provider to its user.
      await byProvider(elsewhere, "stranger");
      await expect(elsewhere.getByRole("heading")).toHaveText("Notes of stranger@example.com");

      await open(page, "/");
      await press(page, "Sign out");
      await page.waitForURL(`${site}/login`);
      expect(await statusOfNotes(page)).toBe(401);
    });

    test("after the provider, nothing is reached until the key has signed", async ({
      page,
      context,
    }) => {
      const { id, name, email } = await addUser();
      const { pem } = await enrol(await otherPage(page), name);
      const rows = await sql(`SELECT FROM "Session"`);
      await byProvider(page, name);
      await expect(page.getByRole("heading")).toHaveText("Now open your key file");
      await expectAccessible(page);
      const { request } = page;

      for (const headers of [{}, { RSC: "1" }] as Record<string, string>[]) {
        expect(await (await request.get(site, { headers })).text()).not.toContain(email);
      }
      expect([await statusOfNotes(page), await sql(`SELECT FROM "Session"`)]).toEqual([401, rows]);
      // What `update()` sends.
      const { csrfToken } = await (await request.get(`${site}/api/auth/csrf`)).json();
      const data = { csrfToken, data: { sub: id } };
      expect(await (await request.post(`${site}/api/auth/session`, { data })).json()).toBeNull();
      for (const step of ["enrol", "codes"]) {
        const answer = await request.post(`${site}/api/auth/ecp/${step}`, { data });
        expect((await answer.json()).code).toBe("signed_out");
      }
      const isTicket = (it: { name: string }) => it.name.startsWith("ecp-ticket");
      const cookie = `authjs.session-token=${(await context.cookies(site)).find(isTicket)!.value}`;
      expect((await fetch(`${site}/api/notes`, { headers: { cookie } })).status).toBe(401);

      await signWith(page, (await generateKeyFile(PASSPHRASE)).keyPem);
      await expect(alertOf(page)).toContainText("This key does not belong");
      expect(await statusOfNotes(page)).toBe(401);
      await signWith(page, pem);
      await expectNotes(page);
      expect((await context.cookies(site)).filter(isTicket)).toEqual([]);
    });

    test("the key alone opens nothing, and no form or other site takes a step", async ({
      page,
      context,
    }) => {
      const { name } = await addUser();
      const { pem } = await enrol(await otherPage(page), name);
      await byProvider(page, name);
      const post = async (headers: Record<string, string>) =>
        (await page.request.post(`${site}/api/auth/ecp/verify`, { data: "{}", headers })).json();
      expect((await post({ "content-type": "text/plain" })).error).toContain("JSON");
      expect((await post({ "sec-fetch-site": "same-site" })).code).toBe("cross_origin");
      await chooseKey(page, pem);
      await context.clearCookies();
      await press(page, "Sign in");
      await expect(alertOf(page)).toContainText("You are signed out.");
    });

    test("a key warns and is renewed, then a code replaces it, then a reset ends all", async ({
      page,
    }) => {
      const [{ id, name, email }, first] = [await addUser(), await otherPage(page)];
      await byProvider(page, name);
      const beforeAnyKey = await page.context().cookies(site);
      await page.context().clearCookies();
      const { pem, codes } = await enrol(first, name);

      await sql("UPDATE ecp_keys SET not_after = now() + '29 days' WHERE user_id = $1", id);
      await byProvider(page, name);
      await expect(page.getByText("Your key ends on")).toBeVisible();
      await signWith(page, pem, "Renew and sign in");
      await page.getByRole("link", { name: "Your key" }).click();
      await expect(page.getByText("Your key signs until")).toBeVisible();
      expect(await statusOfNotes(first)).toBe(200);

      await page.context().clearCookies();
      await byProvider(page, name);
      await press(page, "I have lost my key");
      await page.getByLabel("Recovery code").fill(codes[0]!);
      const next = await makeKey(page);
      await press(page, "Enrol this key");
      await expectNotes(page);
      expect(await statusOfNotes(first)).toBe(401);
      await open(page, "/key");
      await expect(page.getByText("Recovery codes left: 9.")).toBeVisible();
      await signWith(page, next, "Get new recovery codes");
      await expect(page.getByRole("listitem")).toHaveCount(10);

      const args = ["--import=tsx", "scripts/reset-key.ts", email];
      expect(`${execFileSync(process.execPath, args, { cwd: INSTALLED_IN, env })}`).toBe(
        "Removed.\n",
      );
      await first.context().addCookies(beforeAnyKey);
      expect([await statusOfNotes(page), await statusOfNotes(first)]).toEqual([401, 401]);
      await byProvider(page, name);
      await expectNotes(page);
    });
  });
}

test.describe("with a password", () => {
  test.describe.configure({ mode: "default" });
  test.beforeAll(() => start({ AUTH_SECRET: secret }));
  test.afterAll(stop);

  test("the key is asked for once the user has one, from an action and from fetch", async ({
    page,
  }) => {
    const { name, email } = await addUser();
    await byPassword(page, email);
    await expectNotes(page);
    const { pem } = await enrol(page, name);

    await byPassword(page, email, "a wrong password");
    await expect(alertOf(page)).toHaveText("Those details do not match an account.");
    await byPassword(page, email);
    await page.waitForURL(`${site}/key`);
    expect(await statusOfNotes(page)).toBe(401);
    await signWith(page, pem);
    await expectNotes(page);

    // What `signIn` of next-auth/react sends.
    const { csrfToken } = await (await page.request.get(`${site}/api/auth/csrf`)).json();
    const answer = await page.request.post(`${site}/api/auth/callback/password`, {
      form: { csrfToken, email, password: PASSWORD, callbackUrl: "/?from=link" },
      headers: { "X-Auth-Return-Redirect": "1" },
    });
    expect([await answer.json(), await statusOfNotes(page)]).toEqual([{ url: `${site}/key` }, 401]);
    await open(page, "/key");
    const working = page.waitForEvent("worker");
    await signWith(page, pem);
    await page.waitForURL(`${site}/?from=link`);
    expect((await working).url()).toContain(site);
  });

  test("under Turbopack, the key's page adds at most 12 kB before a file is chosen", async ({
    page,
  }) => {
    const without = await scriptsOf(page, `${site}/no-such-page`);
    const added = [...(await scriptsOf(page, `${site}/key`))].filter(([url]) => !without.has(url));
    const bytes = added.reduce((sum, [, size]) => sum + size, 0);
    console.log(`The key's page adds ${bytes} gzipped bytes of script.`);
    expect(bytes).toBeGreaterThan(1_000);
    expect(bytes).toBeLessThanOrEqual(12_000);
  });
});

test("the README has the whole change, of at most 60 lines", () => {
  expect(undoSection("With Auth.js")).toBeLessThanOrEqual(60);
});
