// A request went through, and its answer did not come.
import type { Page } from "@playwright/test";
import { makeAccount, makeKey, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { Client } from "../test/support/client";
import { runEcp } from "../test/support/run-ecp";
import { startServer } from "../test/support/server";
import { expect, test, type Site } from "./fixtures";
import { endsWith, loseAnswer } from "./lose-answer";
import { button, confirmPassword, expectDashboard, field, fillKey, fillProfile } from "./steps";
import { makeAndSaveKey, refusal, save, startRegistration } from "./steps";

test.beforeEach(({ expectedErrors }) => void expectedErrors.push(/ERR_FAILED|status of 40[049]/));

const shownCodes = (page: Page) =>
  page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");

/** The first code on the page must be one that recovers the account. */
async function expectWorkingCode(page: Page, site: Pick<Site, "url">, username: string) {
  const [client, code] = [new Client(site.url), await shownCodes(page).first().innerText()];
  const form = {
    username,
    password: PASSWORD,
    code,
    ...(await client.enrolment(await makeKey(username))),
  };
  expect((await client.postJson("/ecp/recover/key/", form)).status).toBe(200);
}

async function expectSignedIn(page: Page, username: string, url = "") {
  expect(await (await page.request.get(`${url}/api/me`)).json()).toMatchObject({ username });
}

test("a registration carries on, also if the network stays down for a while", async ({
  page,
  site,
}) => {
  const { username } = await makeAccount();
  await startRegistration(page, username);
  await loseAnswer(page, endsWith("/ecp/register/"));
  await page.route("**/ecp/resume/", (route) => route.abort(), { times: 1 });
  await makeAndSaveKey(page, "Create account");
  await expect(refusal(page)).toContainText("keep your key and stay on this page");

  await button(page, "Back to the details").click();
  await button(page, "Continue").click();
  await expect(shownCodes(page)).toHaveCount(10);
  await expectSignedIn(page, username);
  await expectWorkingCode(page, site, username);
});

test("a request that never arrived is simply sent again @slow", async ({ page }) => {
  const { username } = await makeAccount();
  await startRegistration(page, username);
  await page.route("**/ecp/register/", (route) => route.abort(), { times: 1 });
  await makeAndSaveKey(page, "Create account");
  await expect(refusal(page)).toHaveText(
    "The server did not answer. Check your connection and try again.",
  );
  await button(page, "Create account").click();
  await expect(shownCodes(page)).toHaveCount(10);
});

test("a server-made key reaches its owner, though its download is lost too @slow", async ({
  page,
  site,
}) => {
  const server = await startServer({
    databaseUrl: site.databaseUrl,
    env: { ECP_KEY_GENERATION: "server" },
  });
  try {
    const { username } = await makeAccount();
    await page.goto(`${server.url}/register`);
    await field(page, "Username").fill(username);
    await field(page, "Password").fill(PASSWORD);
    await fillProfile(page);
    await field(page, "New passphrase").fill(PASSPHRASE);
    await loseAnswer(page, endsWith("/ecp/register/"));
    await loseAnswer(page, (request) => request.url().includes("file=private_key"));
    await button(page, "Create account").click();
    await button(page, "Save private_key.pem").click();
    await expect(refusal(page)).toContainText("did not answer");

    // The account's pages still offer it, and signing out would destroy it.
    const other = await page.context().newPage();
    await other.goto(`${server.url}/account/keys`);
    const asked = other.waitForEvent("dialog").then((it) => it.dismiss().then(() => it.message()));
    await button(other, "Sign out").click();
    expect(await asked).toContain("have not saved your key file");

    const key = await save(page, button(page, "Save private_key.pem"), "private_key.pem");
    expect(key.toString()).toContain("ENCRYPTED PRIVATE KEY");
    expect((await page.request.get(`${server.url}/ecp/keys/?file=private_key`)).status()).toBe(404);
    await expectSignedIn(page, username, server.url);
    await expectWorkingCode(page, server, username);
  } finally {
    await page.goto("about:blank");
    await server.stop();
  }
});

test("both recoveries carry on @slow", async ({ page, user }) => {
  await page.goto("/recover");
  await field(page, "Username").fill(user.username);
  await field(page, "Recovery code").fill(user.codes[0]!);
  await field(page, "Password").fill(PASSWORD);
  await loseAnswer(page, endsWith("/ecp/recover/key/"));
  const { key } = await makeAndSaveKey(page, "Replace my keys");
  await expect(page).toHaveURL(/\/account\/keys$/);

  await page.goto("/recover");
  await field(page, "I forgot my password").check();
  await field(page, "Username").fill(user.username);
  await field(page, "Recovery code").fill(user.codes[1]!);
  await fillKey(page, key);
  await field(page, "New password").fill("some new words");
  await loseAnswer(page, endsWith("/ecp/recover/password/"));
  await button(page, "Set the new password").click();
  await expectDashboard(page, user.username);
});

test("a reset carries on @slow", async ({ page, user, site }) => {
  const said = await runEcp(
    site.databaseUrl,
    "users",
    "reset",
    user.username,
    "--origin",
    site.url,
  );
  await page.goto(said.split("\n")[1]!);
  await button(page, "Start").click();
  await field(page, "New password").fill(PASSWORD);
  await loseAnswer(page, endsWith("/ecp/reset/"));
  await makeAndSaveKey(page, "Reset my account");
  await expect(shownCodes(page)).toHaveCount(10);
  await expectSignedIn(page, user.username);
  await expectWorkingCode(page, site, user.username);
});

async function askForCodes(page: Page) {
  await page.goto("/account/recovery");
  await button(page, "Make new codes").click();
  await button(page.getByRole("dialog"), "Make new codes").click();
}

test("new codes and a new password whose cookie is lost ask for a sign-in, and carry on @slow", async ({
  page,
  signedIn,
  site,
}) => {
  async function signInAgain(password: string) {
    const dialog = page.getByRole("dialog", { name: "Confirm that it is you" });
    await expect(dialog).toContainText("The connection broke");
    await field(dialog, "Password").fill(password);
    await fillKey(dialog, signedIn.key.encryptedPem);
    await button(dialog, "Confirm").click();
  }
  const hasPassword = (request: { postData(): string | null }) =>
    !!request.postData()?.includes(PASSWORD);

  await page.goto("/account");
  await field(page, "Current password").fill(PASSWORD);
  await field(page, "New password").fill("some new words");
  await loseAnswer(page, hasPassword);
  await button(page, "Change password").click();
  await signInAgain("some new words");
  await expect(page.getByText("Your password is changed.")).toBeVisible();

  await field(page, "Current password").fill("some new words");
  await field(page, "New password").fill(PASSWORD);
  await button(page, "Change password").click();
  await expect(field(page, "New password")).toHaveValue("");

  await askForCodes(page);
  await loseAnswer(page, hasPassword);
  await confirmPassword(page);
  await signInAgain(PASSWORD);
  await expect(shownCodes(page)).toHaveCount(10);
  await expectWorkingCode(page, site, signedIn.username);
});

test("new codes are shown even if the database goes right after it has stored them @slow", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/React error #419/);
  await askForCodes(page);
  // Once they are in, each read of a session fails as in an outage.
  await site.sql(`
    CREATE TABLE outage ();
    CREATE FUNCTION go_down() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN INSERT INTO outage DEFAULT VALUES; RETURN NULL; END';
    CREATE TRIGGER go_down AFTER INSERT ON recovery_codes EXECUTE FUNCTION go_down();
    CREATE FUNCTION is_up() RETURNS boolean LANGUAGE plpgsql STABLE
      AS 'BEGIN IF EXISTS (SELECT FROM outage) THEN RAISE connection_failure; END IF; RETURN true; END';
    ALTER TABLE role_grants RENAME TO grants;
    CREATE VIEW role_grants AS SELECT * FROM grants WHERE is_up()`);
  try {
    await confirmPassword(page);
    await expect(page.getByRole("heading", { name: "Briefly unavailable" })).toBeVisible();
    await expect(shownCodes(page)).toHaveCount(10);
  } finally {
    await site.sql(`
      DROP FUNCTION go_down, is_up CASCADE; DROP TABLE outage; ALTER TABLE grants RENAME TO role_grants`);
  }
  await expectWorkingCode(page, site, signedIn.username);
});

test("leaving codes that are not saved asks first @slow", async ({ page, signedIn }) => {
  const asked: string[] = [];
  page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.dismiss()));
  await page.goto("/account");
  await page.getByRole("link", { name: "Recovery", exact: true }).click();
  await button(page, "Make new codes").click();
  await button(page.getByRole("dialog"), "Make new codes").click();
  await confirmPassword(page);
  await expect(shownCodes(page)).toHaveCount(10);

  const dashboard = page.getByRole("link", { name: "Dashboard" });
  await dashboard.click({ noWaitAfter: true });
  await expect.poll(() => asked).toEqual(["beforeunload"]);
  await page.getByRole("heading", { name: "Save your recovery codes" }).click();
  await page.evaluate(() => history.back());
  await expect.poll(() => asked).toEqual(["beforeunload", "confirm"]);

  await save(page, button(page, "Save recovery_codes.txt"), "recovery_codes.txt");
  await dashboard.click();
  await expectDashboard(page, signedIn.username);
  expect(asked).toHaveLength(2);
});
