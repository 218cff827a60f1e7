import type { Page } from "@playwright/test";
import { signUp, type TestUser } from "../test/support/client";
import { expect, test, type Site } from "./fixtures";
import {
  button,
  checkAccessibility,
  expectDashboard,
  field,
  refusal,
  signOut,
  submitLogin,
} from "./steps";

const otherAccount = (page: Page) =>
  page.getByRole("dialog", { name: "Another account is signed in" });
const signedOut = (page: Page) => page.getByRole("dialog", { name: "You are signed out" });

/** Changes the browser's sign-in in a way of which no tab is told. */
const swapCookie = (page: Page, site: Site, { client }: TestUser) =>
  page
    .context()
    .addCookies(Array.from(client.cookies, ([name, value]) => ({ name, value, url: site.url })));

async function openAccountPage(page: Page) {
  await page.goto("/account");
  await expect(button(page, "Sign out")).toBeEnabled();
}

test("deleting the account that a tab shows deletes no other, even one of the same name", async ({
  page,
  signedIn,
  site,
}) => {
  const { username, password } = signedIn;
  await openAccountPage(page);
  await button(page, "Delete account").click();
  const dialog = page.getByRole("dialog").first();
  await dialog.getByRole("textbox").fill(username);
  await button(dialog, "Delete account").click();
  const question = page.getByRole("dialog", { name: "Confirm that it is you" });
  await expect(question).toContainText(username);

  await site.sql("DELETE FROM users WHERE id = $1", signedIn.id);
  const namesake = await signUp(site.url, username);
  await swapCookie(page, site, namesake);
  await field(question, "Password").fill(password);
  await button(question, "Confirm").click();

  await expect(refusal(dialog)).toContainText("signed in to another account");
  await expect(dialog.getByRole("textbox")).toHaveValue(username);
  expect(await namesake.client.meStatus()).toBe(200);
});

test("a tab notices what another does, and carries on once its account is back", async ({
  page,
  context,
  signedIn,
  site,
}) => {
  const other = await signUp(site.url);
  await openAccountPage(page);
  await field(page, "New password").fill("half a thought");
  const second = await context.newPage();
  await openAccountPage(second);

  await signOut(second);
  await expect(signedOut(page)).toBeVisible();
  await submitLogin(second, other.username, other.key.encryptedPem);
  await expect(otherAccount(page)).toContainText(signedIn.username);
  await checkAccessibility(page);

  await expectDashboard(second, other.username);
  await signOut(second);
  await submitLogin(second, signedIn.username, signedIn.key.encryptedPem);
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(field(page, "New password")).toHaveValue("half a thought");
  // Chromium can hang when it is to close a tab that is between two pages.
  await expectDashboard(second, signedIn.username);
});

test("a tab looks again whenever the user comes back to it", async ({ page, signedIn, site }) => {
  const other = await signUp(site.url);
  await openAccountPage(page);
  await swapCookie(page, site, other);
  for (const comeBack of [
    () => dispatchEvent(new Event("focus")),
    () => document.dispatchEvent(new Event("visibilitychange", { bubbles: true })),
    () => dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true })),
  ]) {
    await page.evaluate(comeBack);
    await expect(otherAccount(page)).toContainText(signedIn.username);
    await button(otherAccount(page), "Stay on this page").click();
    await expect(otherAccount(page)).toBeHidden();
  }
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await button(otherAccount(page), "Reload the page").click();
  await expect(page.getByRole("banner")).toContainText(other.username);
});

test("one document never shows two accounts", async ({ page, signedIn, site }) => {
  const other = await signUp(site.url);
  await openAccountPage(page);
  await swapCookie(page, site, other);
  await page.getByRole("link", { name: "Dashboard" }).click();
  await expect(page).toHaveURL(/\/login\?next=%2Fdashboard$/);

  await page.goBack();
  await expect(otherAccount(page)).toContainText(signedIn.username);
  await page.goForward();
  await page.waitForURL(/\/login/);
  // With `cacheComponents`, Next.js keeps the last page hidden, and must not keep its dialog open.
  await expect(page.locator("dialog[open]")).toHaveCount(0);
  // Choosing a language refreshes the login page, which then leads on as the other account.
  await Promise.all([page.waitForEvent("load"), button(page, "English").click()]);
  await expectDashboard(page, other.username);
});
