// Places where a user could be left with no way on, or lose something unawares.
import type { Page } from "@playwright/test";
import { PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { signUp, type TestUser } from "../test/support/client";
import { runEcp } from "../test/support/run-ecp";
import { expect, test, type Site } from "./fixtures";
import { button, card, confirmPassword, expectDashboard, field, fillKey } from "./steps";
import { makeAndSaveKey, refusal, signOut, submitLogin } from "./steps";

const endCertificate = (site: Site, { id }: TestUser) =>
  site.sql("UPDATE keys SET not_after = now() - interval '1 hour' WHERE user_id = $1", id);

/** Opens a page whose script runs only when the function that it gives is called. */
async function openWithoutScript(page: Page, path: string) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.js", (route) => released.then(() => route.continue()));
  await page.goto(path, { waitUntil: "commit" });
  return release;
}

async function signInAndRemember(page: Page, { username, key }: TestUser) {
  await field(page, "Remember this file on this device").check();
  await submitLogin(page, username, key.encryptedPem);
}

test("the only certificate ends during a session, and “Renew it” renews it", async ({
  page,
  signedIn,
  site,
}) => {
  await endCertificate(site, signedIn);
  await site.sql("UPDATE sessions SET proved_at = '2020-01-01' WHERE user_id = $1", signedIn.id);
  await page.goto("/account");
  await page.getByRole("link", { name: "Renew it" }).click();
  await button(card(page, "First key"), "Renew").click();
  await fillKey(page, signedIn.key.encryptedPem);
  await button(page.getByRole("dialog"), "Renew").click();
  await confirmPassword(page);
  await expect(page.getByRole("link", { name: "Renew it" })).toBeHidden();
  expect(await signedIn.client.signIn(signedIn)).toBe("ok");
});

test("after its end, the login page renews it @slow", async ({ page, user, site }) => {
  await endCertificate(site, user);
  await page.goto("/login");
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(refusal(page)).toContainText("has expired. Press “Sign in” again to renew it");
  await button(page, "Sign in").click();
  await expectDashboard(page, user.username);
});

test("a second link in the same tab is for its own account, and a dead one says so at once @slow", async ({
  page,
  user,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const linkOf = async ({ username }: TestUser) =>
    (await runEcp(site.databaseUrl, "users", "reset", username, "--origin", site.url)).split(
      "\n",
    )[1]!;
  const other = await signUp(site.url);
  await page.goto(await linkOf(user));
  await button(page, "Start").click();
  await expect(field(page, "Username")).toHaveValue(user.username);
  await page.getByRole("link", { name: "Skip to the content" }).press("Enter");
  await expect(page).toHaveURL(/#[\w-]{43}$/);
  await expect(field(page, "Username")).toHaveValue(user.username);

  await page.goto(await linkOf(other));
  await expect(page.getByText(`This link is for the account ${other.username}`)).toBeVisible();
  await button(page, "Start").click();
  await expect(field(page, "Username")).toHaveValue(other.username);

  await page.goto("/reset#dead");
  await expect(refusal(page)).toContainText("expired or was already used");
});

test("a remembered file replaces none that was chosen early, and goes only when asked @slow", async ({
  page,
  user,
  site,
}) => {
  const other = await signUp(site.url);
  await page.goto("/login");
  await signInAndRemember(page, user);
  await expectDashboard(page, user.username);
  await signOut(page);

  const release = await openWithoutScript(page, "/login");
  await fillKey(page, other.key.encryptedPem);
  release();
  await expect(button(page, "Forget it")).toBeVisible();
  await field(page, "Username").fill(other.username);
  await field(page, "Password").fill(PASSWORD);
  await field(page, "Remember this file on this device").check();
  await button(page, "Sign in").click();
  await expect(refusal(page)).toContainText("remembers another file");
  const remembered = () => page.evaluate(() => localStorage.getItem("ecp-key-file"));
  expect(await remembered()).toContain(user.username);

  await field(page, "Forget the other file").check();
  await button(page, "Sign in").click();
  await expectDashboard(page, other.username);
  expect(await remembered()).toContain(other.username);
});

test("an early choice of recovery keeps early input, and the new password is not the passphrase @slow", async ({
  page,
  user,
}) => {
  const release = await openWithoutScript(page, "/recover");
  await page.getByLabel("I forgot my password").check();
  await field(page, "Username").fill(user.username);
  await field(page, "Recovery code").fill(user.codes[0]!);
  release();
  await field(page, "New password").fill(PASSPHRASE);
  await expect(field(page, "Username")).toHaveValue(user.username);
  await expect(field(page, "Recovery code")).toHaveValue(user.codes[0]!);
  await fillKey(page, user.key.encryptedPem);
  await button(page, "Set the new password").click();
  await expect(refusal(page)).toContainText("must differ from the password");
});

test("an added key's passphrase is not the password @slow", async ({ page, signedIn }) => {
  await page.goto("/account");
  await field(page, "Current password").fill(signedIn.password);
  await field(page, "New password").fill(PASSPHRASE);
  await button(page, "Change password").click();
  await expect(page.getByText("Your password is changed.")).toBeVisible();

  await page.goto("/account/keys");
  await button(page, "Add a key").click();
  await field(page, "Name").fill("Laptop");
  await makeAndSaveKey(page, "Add this key");
  await field(page, "Password").fill(PASSPHRASE);
  await button(page, "Confirm").click();
  await expect(refusal(page)).toContainText("must differ from the password");
});
