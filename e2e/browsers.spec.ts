// What deployments, password managers and page translators do to an open page.
import type { Page } from "@playwright/test";
import { PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { expect, test } from "./fixtures";
import { button, card, expectDashboard, field, fillKey } from "./steps";
import { outdateActions, refusal, submitLogin } from "./steps";

test("after a deployment, a change says so and keeps what was typed", async ({
  page,
  signedIn,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 409/);
  await page.goto("/account");
  await outdateActions(page);
  await field(page, "Current password").fill(signedIn.password);
  await field(page, "New password").fill("half a thought");
  await button(page, "Change password").click();
  await expect(refusal(page)).toContainText("The site has been updated");
  await expect(field(page, "New password")).toHaveValue("half a thought");
  await expect(refusal(page).getByRole("link")).toHaveAttribute("href", /\/account$/);
  await expect(page.getByRole("dialog")).toBeHidden();

  await button(page, "Change password").click();
  await expect(button(page, "Change password")).toBeEnabled();
  await expect(refusal(page)).toContainText("The site has been updated");
});

test("so does the login page, whose scripts are gone", async ({ page, user, expectedErrors }) => {
  expectedErrors.push(/status of 404|importScripts|worker/i);
  await page.goto("/login");
  await expect(button(page, "Sign in")).toBeEnabled();
  await page.context().route("**/_next/static/**", (route) => route.fulfill({ status: 404 }));
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(refusal(page)).toContainText("The site has been updated");
  await expect(field(page, "Passphrase")).toHaveValue(PASSPHRASE);
});

test("a password manager that comes before the script loses nothing", async ({
  page,
  user,
  expectedErrors,
}) => {
  expectedErrors.push(/React error #418/);
  let release = () => {};
  const filled = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.js", (route) => filled.then(() => route.continue()));
  await page.goto("/login", { waitUntil: "commit" });
  await field(page, "Username").fill(user.username);
  await field(page, "Password").fill(PASSWORD);
  await fillKey(page, user.key.encryptedPem);
  await field(page, "Remember this file on this device").check();
  const served = await field(page, "Username").elementHandle();
  await served!.evaluate((input) => input.after(document.createElement("div")));
  release();

  await expect(button(page, "Sign in")).toBeEnabled();
  expect(await served!.evaluate((input) => input.isConnected)).toBe(false);
  await expect(field(page, "Remember this file on this device")).toBeChecked();
  await expect(page.getByText("private_key.pem", { exact: true })).toBeVisible();
  await button(page, "Sign in").click();
  await expectDashboard(page, user.username);
});

test("a choice that was made before the script counts", async ({ page }) => {
  let release = () => {};
  const chosen = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.js", (route) => chosen.then(() => route.continue()));
  await page.goto("/recover", { waitUntil: "commit" });
  await page.getByLabel("I forgot my password").check();
  release();
  await expect(field(page, "New password")).toBeVisible();
});

test.describe("in a language that falls back on another", () => {
  test.use({ locale: "uk" });

  test("a page's buttons wait for no script that its HTML does not name", async ({
    page,
    signedIn,
  }) => {
    const html = await (
      await page.request.get("/account", { headers: { "accept-language": "uk" } })
    ).text();
    expect(html).toContain(signedIn.username);
    expect(html.match(/<(button|fieldset)[^>]* disabled=[^>]*>/g)).toEqual([
      expect.stringContaining('type="submit"'),
      expect.stringContaining('type="submit"'),
    ]);
    const isNamed = (url: URL) => html.includes(`src="${url.pathname}"`);
    await page.route(
      (url) => url.pathname.endsWith(".js") && !isNamed(url),
      () => {},
    );
    // The scripts of the 403 and 404 pages come later, and nothing waits for them.
    await page.goto("/account", { waitUntil: "domcontentloaded" });
    await button(page, "Видалити обліковий запис").click();
    await expect(page.getByRole("dialog")).toBeVisible();
  });
});

/** The texts with these words that a page translator would rewrite. */
const translatable = (page: Page, words: RegExp) =>
  page
    .getByText(words)
    .evaluateAll((all: HTMLElement[]) =>
      all.filter((it) => it.translate).map((it) => it.innerText),
    );

test("a page translator is kept from names and fingerprints", async ({ page, signedIn }) => {
  const words = new RegExp(`${signedIn.username}|First key|[0-9a-f]{64}`);
  for (const path of ["/account", "/account/devices", "/account/keys"]) {
    await page.goto(path);
    await expect(page.getByRole("main").getByText(words).first()).toBeVisible();
    expect(await translatable(page, words)).toEqual([]);
  }
  await button(card(page, "First key"), "Revoke").click();
  await expect(page.getByRole("dialog")).toContainText("First key");
  expect(await translatable(page, words)).toEqual([]);
  expect(await translatable(page, /^Add a key$/)).toEqual(["Add a key"]);
});

test("a language tag that Intl refuses does not take a page down", async ({ page, signedIn }) => {
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "languages", { value: ["en-US_POSIX"] }),
  );
  await page.goto("/account");
  await expect(page.locator("time").first()).toHaveText(/^\w{3} \d+, \d{4}/);
  await expect(page.getByRole("main")).toContainText(signedIn.username);
});

test("what was typed before the page's script ran survives a change of way", async ({ page }) => {
  let release = () => {};
  const typed = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.js", (route) => typed.then(() => route.continue()));
  await page.goto("/recover", { waitUntil: "commit" });
  await field(page, "Recovery code").fill("typed early");
  release();
  await field(page, "I forgot my password").check();
  await expect(field(page, "New password")).toBeVisible();
  await expect(field(page, "Recovery code")).toHaveValue("typed early");
});
