import { makeKey, PASSWORD } from "../test/support/accounts";
import { Client } from "../test/support/client";
import { expect, test } from "./fixtures";
import {
  button,
  card,
  checkAccessibility,
  confirmPassword,
  field,
  fillKey,
  makeAndSaveKey,
  refusal,
  submitLogin,
} from "./steps";

test("a key is added, renamed and revoked, and the last one stays", async ({ page, signedIn }) => {
  const dialog = page.getByRole("dialog");
  await page.goto("/account/keys");
  await button(card(page, "First key"), "Revoke").click();
  await button(dialog, "Revoke").click();
  await confirmPassword(page);
  await expect(refusal(dialog)).toContainText("last usable key");
  await button(dialog, "Cancel").click();

  await button(page, "Add a key").click();
  await field(dialog, "Name").fill("Laptop");
  const { key } = await makeAndSaveKey(page, "Add this key");
  await confirmPassword(page);
  await button(card(page, "Laptop"), "Rename").click();
  await field(dialog, "Name").fill("<b>Work</b>");
  await button(dialog, "Rename").click();
  await expect(card(page, "<b>Work</b>")).toContainText("Never");

  await button(card(page, "First key"), "Revoke").click();
  await button(dialog, "Revoke").click();
  await confirmPassword(page);
  await expect(page).toHaveURL(/\/login/);
  await submitLogin(page, signedIn.username, key);
  await expect(card(page, "<b>Work</b>")).toContainText("This sign-in");
  await expect(card(page, "First key")).toBeHidden();
});

test("a notice before expiry leads to renewal with the same file", async ({
  page,
  signedIn,
  site,
}) => {
  await site.sql(
    "UPDATE keys SET not_after = now() + interval '20 days' WHERE user_id = $1",
    signedIn.id,
  );
  await page.goto("/account");
  await page.getByRole("link", { name: "Renew it" }).click();
  await button(page, "Renew").click();
  const dialog = page.getByRole("dialog");
  await fillKey(dialog, (await makeKey(signedIn.username)).encryptedPem);
  await button(dialog, "Renew").click();
  await expect(refusal(dialog)).toContainText("not the file of the key “First key”");

  await fillKey(dialog, signedIn.key.encryptedPem);
  await button(dialog, "Renew").click();
  await expect(page.getByRole("link", { name: "Renew it" })).toBeHidden();
  await expect(card(page, "First key")).toContainText(signedIn.key.fingerprint);
});

test("after ten minutes a change asks for both factors in place, and then carries on", async ({
  page,
  signedIn,
  site,
}) => {
  await site.sql(
    "UPDATE sessions SET proved_at = proved_at - interval '11 minutes' WHERE user_id = $1",
    signedIn.id,
  );
  await page.goto("/account/keys");
  await button(page, "Add a key").click();
  const adding = page.getByRole("dialog", { name: "Add a key" });
  await field(adding, "Name").fill("Phone");
  await field(adding, "I already have a key").check();
  await fillKey(adding, (await makeKey(signedIn.username)).encryptedPem);
  await button(adding, "Add this key").click();

  const confirming = page.getByRole("dialog", { name: "Confirm that it is you" });
  await button(confirming, "Cancel").click();
  await expect(refusal(adding)).toContainText("Confirm your password and key");
  await button(adding, "Add this key").click();
  await field(confirming, "Password").fill("a wrong guess");
  await fillKey(confirming, signedIn.key.encryptedPem);
  await button(confirming, "Confirm").click();
  await expect(refusal(confirming)).toContainText("password is wrong");
  await checkAccessibility(page);

  await field(confirming, "Password").fill(PASSWORD);
  await button(confirming, "Confirm").click();
  await expect(card(page, "Phone")).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("changing the password needs the current one, and ends the other sign-ins", async ({
  page,
  signedIn,
  site,
}) => {
  const other = new Client(site.url);
  await other.signIn(signedIn);
  await page.goto("/account");
  await field(page, "Current password").fill("a wrong guess");
  await field(page, "New password").fill("some new words");
  await button(page, "Change password").click();
  await expect(refusal(page)).toContainText("password is wrong");

  await field(page, "Current password").fill(PASSWORD);
  await button(page, "Change password").click();
  await expect(page.getByText("Your password is changed.")).toBeVisible();
  await expect(field(page, "New password")).toHaveValue("");
  expect(await other.meStatus()).toBe(401);
  expect(await other.signIn({ ...signedIn, password: "some new words" })).toBe("ok");
});

test("devices are listed, and ended one by one or all at once", async ({
  page,
  signedIn,
  site,
}) => {
  const firefox = new Client(site.url, {
    "x-forwarded-for": "203.0.113.9",
    "user-agent": "Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0",
  });
  const script = new Client(site.url);
  for (const client of [firefox, script]) await client.signIn(signedIn);
  await page.goto("/account/devices");
  await expect(card(page, "Firefox on Windows")).toContainText(
    /203\.0\.113\.9.*First key.*Last used/,
  );

  await button(card(page, "Firefox on Windows"), "End this sign-in").click();
  await button(page.getByRole("dialog"), "End this sign-in").click();
  await expect(card(page, "Firefox on Windows")).toBeHidden();
  expect([await firefox.meStatus(), await script.meStatus()]).toEqual([401, 200]);

  await button(page, "End all others").click();
  await button(page.getByRole("dialog"), "End all others").click();
  await expect(page.locator("main section")).toHaveCount(1);
  expect(await script.meStatus()).toBe(401);
});

test("the activity log shows a wrong password that came with the key", async ({
  page,
  signedIn,
  site,
}) => {
  await new Client(site.url).signIn({ ...signedIn, password: "a wrong guess" });
  await page.goto("/account/activity");
  const entries = page.getByRole("list", { name: "Activity" }).getByRole("listitem");
  await expect(entries).toHaveText([/wrong password/, /Account created/]);
});

test("an account is deleted once its name is typed", async ({ page, signedIn }) => {
  await page.goto("/account");
  await button(page, "Delete account").click();
  const dialog = page.getByRole("dialog");
  await field(dialog, "Type your username").fill("someone_else");
  await button(dialog, "Delete account").click();
  await expect(refusal(dialog)).toContainText("not this account's username");

  await field(dialog, "Type your username").fill(signedIn.username);
  await button(dialog, "Delete account").click();
  await confirmPassword(page);
  await expect(page.getByText("Your account and its data are deleted.")).toBeVisible();
  expect(await signedIn.client.signIn(signedIn)).toBe("invalid_signature");
});
