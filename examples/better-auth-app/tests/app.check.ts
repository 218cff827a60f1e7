import { execFileSync } from "node:child_process";
import { createServer } from "node:http";
import { expect, test, type Page } from "@playwright/test";
import { undoSection } from "@/packages/ecp-factor/tests/readme";
import {
  alertOf,
  chooseKey,
  expectAccessible,
  INSTALLED_IN,
  makeKey,
  press,
  saved,
} from "@/packages/ecp-factor/tests/steps";
import { freePort, isListening } from "@/scripts/launcher/ports";
import { startChild, type Child } from "@/test/support/child";
import { addDatabase, rowsOf, startDatabase, type TestDatabase } from "@/test/support/database";

const NEXT = "node_modules/next/dist/bin/next";
const ANN = { name: "Ann", email: "ann@example.com", password: "the app's own password" };
const [port, cdnPort] = [await freePort(), await freePort()];
const site = `http://localhost:${port}`;

const cdn = createServer(async (request, response) => {
  const answer = await fetch(`http://127.0.0.1:${port}${request.url}`);
  const headers = {
    "Content-Type": answer.headers.get("content-type")!,
    "Access-Control-Allow-Origin": "*",
  };
  response.writeHead(answer.status, headers).end(Buffer.from(await answer.arrayBuffer()));
});
let database: TestDatabase;
let server: Child;
let env: Record<string, string>;
const node = (...args: string[]) =>
  `${execFileSync(process.execPath, args, { cwd: INSTALLED_IN, env })}`;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  database = await startDatabase();
  env = {
    PATH: process.env.PATH!,
    NEXT_TELEMETRY_DISABLED: "1",
    DATABASE_URL: await addDatabase(database.url),
    BETTER_AUTH_URL: site,
    BETTER_AUTH_SECRET: crypto.randomUUID(),
    CDN_URL: `http://127.0.0.1:${cdnPort}`,
  };
  node("--import=tsx", "tests/migrate.mjs");
  node(NEXT, "build");
  cdn.listen(cdnPort, "127.0.0.1");
  server = startChild(process.execPath, [NEXT, "start", "-H", "127.0.0.1", "-p", `${port}`], {
    cwd: INSTALLED_IN,
    env,
  });
  await server.until(() => isListening(port));
});

test.afterAll(async () => {
  cdn.close();
  await server?.stop();
  await database?.stop();
});

let visits = 0;

async function byPassword(page: Page) {
  await page.context().clearCookies();
  // better-auth allows one address three sign-ins in ten seconds.
  const headers = { "x-forwarded-for": `203.0.113.${++visits}` };
  await page.route(`${site}/api/**`, (route) =>
    route.continue({ headers: { ...route.request().headers(), ...headers } }),
  );
  await page.goto(`${site}/login`, { waitUntil: "networkidle" });
  await page.getByLabel("E-mail").fill(ANN.email);
  await page.getByLabel("Password").fill(ANN.password);
  await press(page, "Sign in");
}

const expectHome = (page: Page) =>
  expect(page.getByRole("heading")).toHaveText(`Welcome, ${ANN.email}`);

test("a key's whole life, with the scripts on a CDN", async ({ page }) => {
  const signedUp = await page.request.post(`${site}/api/auth/sign-up/email`, {
    data: ANN,
    headers: { origin: site },
  });
  const scripts = new Set<string>();
  page.on(
    "request",
    (it) => it.resourceType() === "script" && scripts.add(new URL(it.url()).origin),
  );

  await byPassword(page);
  await page.getByRole("link", { name: "Your key" }).click();
  await expect(page.getByLabel("New passphrase")).toHaveCSS("border-top-width", "1px");
  await page.getByLabel("Your password").fill("a wrong one");
  const pem = await makeKey(page);
  await press(page, "Enrol this key");
  await expect(alertOf(page)).toContainText("The password is wrong.");
  await expectAccessible(page);
  await page.getByLabel("Your password").fill(ANN.password);
  await press(page, "Enrol this key");
  const [code] = (await saved(page, "recovery-codes.txt")).split("\n");
  await page.getByRole("link", { name: "Continue" }).click();
  await expectHome(page);
  expect([...scripts]).toEqual([env.CDN_URL]);

  await byPassword(page);
  await chooseKey(page, pem);
  expect(await (await page.request.get(`${site}/api/auth/get-session`)).json()).toBeNull();
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);
  await press(page, "Sign in");
  await expectHome(page);

  await rowsOf(
    env.DATABASE_URL,
    `UPDATE "ecpKey" SET key = key::jsonb || '{"notAfter": "2020-01-15"}'`,
  );
  await byPassword(page);
  await expect(page.getByText(/Your key ended on \d+ January 2020/)).toBeVisible();
  await chooseKey(page, pem);
  await press(page, "Renew and sign in");
  await expectHome(page);

  await byPassword(page);
  await press(page, "I have lost my key");
  await page.getByLabel("Recovery code").fill(code!);
  await makeKey(page);
  await press(page, "Enrol this key");
  await expectHome(page);

  expect(node("--import=tsx", "scripts/reset-key.ts", (await signedUp.json()).user.id)).toContain(
    "true",
  );
  await page.reload();
  await expect(page).toHaveURL(`${site}/login`);
  await byPassword(page);
  await expectHome(page);
});

test("the README has the whole change, of at most 30 lines", () => {
  expect(undoSection("With better-auth")).toBeLessThanOrEqual(30);
});
