import type { Page } from "@playwright/test";
import { makeKey, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { signUp, type TestUser } from "../test/support/client";
import { runEcp } from "../test/support/run-ecp";
import { expect, test } from "./fixtures";
import {
  button,
  card,
  expectDashboard,
  confirmPassword,
  field,
  fillKey,
  makeAndSaveKey,
  refusal,
  signOut,
  submitLogin,
} from "./steps";

const isRemembered = (page: Page) => page.evaluate(() => "ecp-key-file" in localStorage);

async function signInAndRemember(page: Page, { username, key }: TestUser) {
  await page.goto("/login");
  await field(page, "Remember this file on this device").check();
  await submitLogin(page, username, key.encryptedPem);
  await expectDashboard(page, username);
}

async function submitRemembered(page: Page, username: string) {
  await expect(button(page, "Forget it")).toBeVisible();
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(PASSWORD);
  await field(page, "Passphrase").fill(PASSPHRASE);
  await button(page, "Sign in").click();
}

/** As from another device. Gives the new key. */
async function replaceElsewhere({ username, client }: TestUser) {
  const key = await makeKey(username);
  const body = new FormData();
  body.set("certificate", new Blob([key.certificate]));
  expect((await client.fetch("/ecp/certificate/", { method: "POST", body })).ok).toBe(true);
  return key;
}

test("replacing the key forgets its file, and a new certificate for it does not @slow", async ({
  page,
  user,
}) => {
  await signInAndRemember(page, user);
  await page.goto("/account");
  const dialog = page.getByRole("dialog");
  for (const key of [user.key, await makeKey(user.username)]) {
    const before = await card(page, "Your certificate").locator("code").first().innerText();
    await button(page, "Replace certificate").click();
    await fillKey(dialog, key.encryptedPem);
    await button(dialog, "Replace certificate").click();
    await expect(card(page, "Your certificate")).not.toContainText(before);
    await expect.poll(() => isRemembered(page)).toBe(key === user.key);
  }
});

test("revoking the key of this sign-in forgets its file @slow", async ({ page, user }) => {
  await signInAndRemember(page, user);
  await page.goto("/account/keys");
  await button(page, "Add a key").click();
  await field(page, "Name").fill("Spare");
  await makeAndSaveKey(page, "Add this key");
  await confirmPassword(page);
  await expect(card(page, "Spare")).toBeVisible();
  await button(card(page, "First key"), "Revoke").click();
  await button(page.getByRole("dialog"), "Revoke").click();
  await confirmPassword(page);
  await expect(page).toHaveURL(/login/);
  expect(await isRemembered(page)).toBe(false);
});

test("a reset forgets that account's file, and no other's @slow", async ({ page, user, site }) => {
  await signInAndRemember(page, user);
  await signOut(page);
  for (const { username } of [await signUp(site.url), user]) {
    const stdout = await runEcp(site.databaseUrl, "users", "reset", username, "--origin", site.url);
    await page.goto("about:blank");
    await page.goto(/http\S+/.exec(stdout)![0]);
    await button(page, "Start").click();
    await field(page, "New password").fill(PASSWORD);
    await makeAndSaveKey(page, "Reset my account");
    await expect(page.getByRole("link", { name: "Continue" })).toBeVisible();
    expect(await isRemembered(page)).toBe(username !== user.username);
  }
});

test("a key that was replaced elsewhere is forgotten when refused, but not under a mistyped name", async ({
  page,
  user,
}) => {
  await signInAndRemember(page, user);
  await signOut(page);
  await replaceElsewhere(user);

  await submitRemembered(page, `${user.username}x`);
  await expect(refusal(page)).toContainText("Check the username");
  await submitRemembered(page, user.username.toUpperCase());
  await expect(refusal(page)).toContainText("has forgotten its file");
  await expect(field(page, "Key file")).toHaveValue("");
  expect(await isRemembered(page)).toBe(false);
});

test("signing in with the new file forgets the old one, and another user's sign-in does not @slow", async ({
  page,
  user,
  site,
}) => {
  await signInAndRemember(page, user);
  for (const { username, key } of [
    await signUp(site.url),
    { ...user, key: await replaceElsewhere(user) },
  ]) {
    await page.context().clearCookies();
    await page.goto("/login");
    await expect(button(page, "Forget it")).toBeVisible();
    await submitLogin(page, username, key.encryptedPem);
    await signOut(page);
    expect(await isRemembered(page)).toBe(username !== user.username);
  }
});

test("an entry with no owner survives a refusal, signs in, and then has one @slow", async ({
  page,
  user,
}) => {
  await page.goto("/login");
  const entry = JSON.stringify({ name: "old.pem", base64: btoa(user.key.encryptedPem) });
  await page.evaluate((value) => localStorage.setItem("ecp-key-file", value), entry);
  await page.reload();
  await submitRemembered(page, "mistyped");
  await expect(refusal(page)).toContainText("press “Forget it”");
  await submitRemembered(page, user.username);
  await signOut(page);

  await replaceElsewhere(user);
  await submitRemembered(page, user.username);
  await expect(refusal(page)).toContainText("has forgotten its file");
});
