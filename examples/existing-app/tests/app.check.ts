import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect, test, type Page } from "@playwright/test";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { INSTALLED_IN, keyFile, scriptsOf } from "@/packages/ecp-factor/tests/steps";
import { withConnection } from "@/scripts/database/connect";
import { freePort, isListening } from "@/scripts/launcher/ports";
import { startChild, type Child } from "@/test/support/child";
import { addDatabase, rowsOf, startDatabase, type TestDatabase } from "@/test/support/database";

const PASSWORD = "the app's own password";
const PASSPHRASE = "a passphrase for the file";
const inApp = (file: string) => path.join(INSTALLED_IN, file);

let server: TestDatabase;
let children: Child[] = [];
let env: Record<string, string>;
let site: string;

test.beforeAll(async () => {
  server = await startDatabase();
  const DATABASE_URL = await addDatabase(server.url);
  for (const file of [
    "prisma/migrations/20261201000000_init/migration.sql",
    "node_modules/ecp-factor/migration.sql",
  ]) {
    await rowsOf(DATABASE_URL, readFileSync(inApp(file), "utf8"));
  }
  const ports = [await freePort(), await freePort()];
  site = `http://localhost:${ports[0]}`;
  env = {
    PATH: process.env.PATH!,
    DATABASE_URL,
    AUTH_URL: site,
    AUTH_SECRET: randomBytes(32).toString("hex"),
    AUTH_SSO_ISSUER: `http://127.0.0.1:${ports[1]}`,
    AUTH_SSO_ID: "notes",
    AUTH_SSO_SECRET: randomBytes(32).toString("hex"),
  };
  children = [
    ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1", "-p", `${ports[0]}`],
    ["tests/provider.mjs"],
  ].map((args) => startChild(process.execPath, args, { cwd: INSTALLED_IN, env }));
  await Promise.all(children.map((child, at) => child.until(() => isListening(ports[at]))));
});

test.afterAll(async () => {
  await Promise.all(children.map((child) => child.stop()));
  await server?.stop();
});

test.beforeEach(() => sql("DELETE FROM ecp_rate_limits"));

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
  return user;
}

async function chooseKey(page: Page, pem: string, passphrase = PASSPHRASE) {
  await page.getByLabel("Key file").setInputFiles(keyFile(pem));
  await page.getByLabel("Passphrase", { exact: true }).fill(passphrase);
}

const submit = (page: Page) => page.getByRole("button", { name: "Sign in", exact: true }).click();
const alertOf = (page: Page) => page.getByRole("main").getByRole("alert");

async function open(page: Page, address: string) {
  await page.goto(site + address, { waitUntil: "networkidle" });
}

async function byPassword(page: Page, email: string, pem?: string, password = PASSWORD) {
  await open(page, "/login");
  await page.getByLabel("E-mail").fill(email);
  await page.getByLabel("Password", { exact: true }).fill(password);
  if (pem) await chooseKey(page, pem);
  await submit(page);
}

async function byProvider(page: Page, name: string) {
  // The provider would remember its last user. The app's own cookies stay.
  await page.context().clearCookies({ domain: "127.0.0.1" });
  await open(page, "/login");
  await page.getByRole("button", { name: "Use single sign-on" }).click();
  await page.getByLabel("Subject").fill(name);
  await page.getByRole("button", { name: "Go on" }).click();
  await page.waitForURL(`${site}/**`, { waitUntil: "networkidle" });
}

const expectNotes = (page: Page) => expect(page.getByText("A private note")).toBeVisible();
const statusOfNotes = async (page: Page) => (await page.request.get(`${site}/api/notes`)).status();

async function makeAndSave(page: Page) {
  await open(page, "/key");
  await page.getByLabel("New passphrase").fill(PASSPHRASE);
  await page.getByRole("button", { name: "Make a new key" }).click();
  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save private_key.pem" }).click();
  return readFileSync(await (await downloading).path(), "utf8");
}

/** Leaves the page signed out, and gives the key file. */
async function enrol(page: Page, email: string) {
  await byPassword(page, email);
  await expectNotes(page);
  const pem = await makeAndSave(page);
  await chooseKey(page, pem);
  await page.getByRole("button", { name: "Enrol this key" }).click();
  await page.waitForURL(`${site}/login`);
  return pem;
}

test("an existing user enrols, and from then on needs the password and the key", async ({
  page,
  browser,
}) => {
  const { email } = await addUser();
  const elsewhere = await (await browser.newContext()).newPage();
  await byPassword(elsewhere, email);
  await expectNotes(elsewhere);

  const bodies: string[] = [];
  page.on("request", (request) => bodies.push(request.postData() ?? ""));
  const pem = await enrol(page, email);
  expect([await statusOfNotes(page), await statusOfNotes(elsewhere)]).toEqual([401, 401]);

  for (const other of [undefined, (await generateKeyFile(PASSPHRASE)).keyPem]) {
    await byPassword(page, email, other);
    await expect(alertOf(page)).toHaveText("Those details do not match an account.");
  }
  await byPassword(page, email, pem, "a wrong password");
  await expect(alertOf(page)).toHaveText("Those details do not match an account.");
  expect(await statusOfNotes(page)).toBe(401);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  // The file is still chosen.
  await page.getByLabel("E-mail").fill(email);
  await page.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await page.getByLabel("Passphrase").fill(PASSPHRASE);
  await submit(page);
  await expectNotes(page);

  expect(bodies.join()).toContain("BEGIN CERTIFICATE");
  expect(bodies.join()).not.toMatch(new RegExp(`PRIVATE KEY|${PASSPHRASE}`));
});

test("after the provider, nothing is reached until the key has signed", async ({ page }) => {
  const { id, name, email } = await addUser();
  const pem = await enrol(page, email);
  await byProvider(page, name);
  await expect(page.getByRole("heading")).toHaveText("Now open your key file");
  const { request } = page;

  for (const address of ["/", "/key"]) {
    for (const headers of [{}, { RSC: "1" }] as Record<string, string>[]) {
      const answer = await request.get(site + address, { headers });
      expect(await answer.text()).not.toMatch(new RegExp(`A private note|${email}`));
    }
  }
  expect(await statusOfNotes(page)).toBe(401);
  expect(await (await request.get(`${site}/api/auth/session`)).json()).toBeNull();

  // What `update()` sends.
  const [{ fingerprint }] = await sql("SELECT fingerprint FROM ecp_keys WHERE user_id = $1", id);
  const { csrfToken } = await (await request.get(`${site}/api/auth/csrf`)).json();
  const data = { csrfToken, data: { sub: id, keyFingerprint: fingerprint } };
  expect(await (await request.post(`${site}/api/auth/session`, { data })).json()).toBeNull();

  const ticket = (await page.context().cookies(site)).find((it) => it.name === "key-ticket")!;
  const cookie = `authjs.session-token=${ticket.value}`;
  expect((await fetch(`${site}/api/notes`, { headers: { cookie } })).status).toBe(401);

  await chooseKey(page, (await generateKeyFile(PASSPHRASE)).keyPem);
  await submit(page);
  await expect(alertOf(page)).toHaveText("Those details do not match an account.");
  expect(await statusOfNotes(page)).toBe(401);

  await chooseKey(page, pem);
  await submit(page);
  await expectNotes(page);
  expect((await page.context().cookies(site)).map((it) => it.name)).not.toContain("key-ticket");
});

test("after the provider, no action runs, so no new key can be enrolled", async ({
  page,
  context,
}) => {
  const { id, name, email } = await addUser();
  // Two tabs keep the app's forms from a time when they could be had.
  const [notes, enrolment] = [await context.newPage(), await context.newPage()];
  await byPassword(notes, email);
  await notes.getByLabel("Note").fill("Written without the key");
  await chooseKey(enrolment, await makeAndSave(enrolment));
  await context.clearCookies();
  await enrol(page, email);
  const keys = await sql("SELECT * FROM ecp_keys WHERE user_id = $1", id);

  await byProvider(page, name);
  await notes.getByRole("button", { name: "Add" }).click();
  await enrolment.getByRole("button", { name: "Enrol this key" }).click();
  for (const tab of [notes, enrolment]) await tab.waitForURL(`${site}/login`);
  expect(await sql(`SELECT FROM "Note" WHERE "userId" = $1`, id)).toHaveLength(1);
  expect(await sql("SELECT * FROM ecp_keys WHERE user_id = $1", id)).toEqual(keys);
});

test("the key alone, without the provider, opens nothing", async ({ page }) => {
  const { name, email } = await addUser();
  const pem = await enrol(page, email);
  await byProvider(page, name);
  await chooseKey(page, pem);
  await page.context().clearCookies({ name: "key-ticket" });
  await submit(page);
  await expect(alertOf(page)).toHaveText("Those details do not match an account.");
  expect(await statusOfNotes(page)).toBe(401);
});

test("someone without a key signs in through the provider as before", async ({ page }) => {
  await byProvider(page, "newcomer");
  await expect(page.getByRole("heading")).toHaveText("Notes of newcomer@example.com");
});

test("a session that has ended links no other account at the provider to its user", async ({
  page,
}) => {
  const { id, email } = await addUser();
  await enrol(page, email);
  await byProvider(page, "stranger");
  await expect(page.getByRole("heading")).toHaveText("Notes of stranger@example.com");
  expect(await sql(`SELECT FROM "Account" WHERE "userId" = $1`, id)).toHaveLength(1);
});

test("the operator resets a lost key, which ends the sign-ins that it made", async ({ page }) => {
  const { email } = await addUser();
  const lost = await enrol(page, email);
  await byPassword(page, email, lost);
  await expectNotes(page);

  const args = ["--import=tsx", "scripts/reset-key.ts", email];
  const reset = () => `${execFileSync(process.execPath, args, { cwd: INSTALLED_IN, env })}`;
  expect([reset(), reset()]).toEqual(["Removed.\n", "No such user has a key.\n"]);
  expect(await statusOfNotes(page)).toBe(401);

  const next = await enrol(page, email);
  await byPassword(page, email, lost);
  await expect(alertOf(page)).toBeVisible();
  await byPassword(page, email, next);
  await expectNotes(page);
});

test("under Turbopack, the fields add at most 8 kB before a file is chosen", async ({ page }) => {
  const without = await scriptsOf(page, `${site}/no-such-page`);
  const added = [...(await scriptsOf(page, `${site}/login`))].filter(([url]) => !without.has(url));
  const bytes = added.reduce((sum, [, size]) => sum + size, 0);
  console.log(`The login page adds ${bytes} gzipped bytes of script.`);
  expect(bytes).toBeGreaterThan(1_000);
  expect(bytes).toBeLessThanOrEqual(8_000);
});
