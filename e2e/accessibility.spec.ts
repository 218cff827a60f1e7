import { existsSync, readdirSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { makeAccount, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { addReceipt } from "../test/support/receipts";
import { expect, test } from "./fixtures";
import { button, card, checkAccessibility, expectDashboard, field, fillProfile } from "./steps";

/** A feature that you remove takes its pages along. */
const ifThere = (path: string, folder: string) => (existsSync(folder) ? [path] : []);

const PUBLIC = [
  "/login",
  "/register",
  "/recover",
  "/reset",
  ...ifThere("/invite", "app/(auth)/invite"),
  ...ifThere("/key-tools", "app/key-tools"),
  ...ifThere("/check-receipt", "app/(auth)/check-receipt"),
  "/unavailable",
  "/missing",
];
const PROTECTED = [
  "/account",
  ...ifThere("/key-tools", "app/key-tools"),
  ...readdirSync("app/(protected)/account")
    .filter((name) => /^[\w-]+$/.test(name))
    .map((name) => `/account/${name}`),
];

for (const [colorScheme, width, locale, tag] of [
  ["light", 1280, "en", ""],
  ["dark", 360, "uk", " @slow"],
] as const) {
  test.describe(`${colorScheme}, ${width} px wide, ${locale}${tag}`, () => {
    test.use({ colorScheme, locale, viewport: { width, height: 800 } });

    async function checkPages(page: Page, paths: string[]) {
      test.setTimeout(180_000);
      for (const path of paths) {
        await page.goto(path);
        await expect(page).toHaveURL(path);
        await checkAccessibility(page);
        const signOut = page.getByRole("button", { name: /^(Sign out|Вийти)$/ });
        await expect(signOut).toBeVisible({ visible: paths === PROTECTED });
        expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(width);
      }
    }

    test("axe finds nothing on the public pages, and they fit", async ({
      page,
      expectedErrors,
    }) => {
      expectedErrors.push(/status of 404/);
      await checkPages(page, PUBLIC);
    });

    test("axe finds nothing on the protected pages, and they fit", async ({
      page,
      signedIn,
      site,
    }) => {
      await addReceipt(site.databaseUrl, signedIn);
      await checkPages(page, PROTECTED);
    });
  });
}

/** Drives a page with Tab, Enter, Space and typing alone. */
function keyboardOf(page: Page) {
  async function reach(target: Locator) {
    await expect(target).toBeEnabled();
    // Enter does nothing until the page's script runs.
    await expect(page.locator("button[type=submit]:disabled")).toHaveCount(0);
    for (let presses = 0; presses < 40; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`Tab does not reach ${target}.`);
  }
  const press = (target: Locator, key = "Enter") =>
    reach(target).then(() => page.keyboard.press(key));
  const type = (label: string, text: string) =>
    reach(field(page, label)).then(() => page.keyboard.insertText(text));

  async function openKey(path: string) {
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      press(field(page, "Key file"), "Space"),
    ]);
    await chooser.setFiles(path);
    await type("Passphrase", PASSPHRASE);
    await page.keyboard.press("Enter");
  }

  async function makeKey() {
    await type("New passphrase", PASSPHRASE);
    await page.keyboard.press("Enter");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      press(button(page, "Save private_key.pem")),
    ]);
    await openKey(await download.path());
    return download.path();
  }
  return { press, type, openKey, makeKey };
}

test("the keyboard alone takes an account from registration to deletion @slow", async ({
  page,
}) => {
  test.setTimeout(180_000);
  const { username } = await makeAccount();
  const { press, type, openKey, makeKey } = keyboardOf(page);
  const follow = (name: string) => press(page.getByRole("link", { name, exact: true }));
  const dialog = page.getByRole("dialog");
  async function confirm() {
    await expect(page.getByText("This change needs your password.")).toBeVisible();
    await page.keyboard.type(PASSWORD);
    await page.keyboard.press("Enter");
  }

  await page.goto("/login");
  await follow("Create an account");
  await fillProfile(page);
  await type("Username", username);
  await type("Password", PASSWORD);
  const key = await makeKey();
  const code = await page.getByRole("listitem").first().innerText();
  await follow("Continue");
  await press(button(page, "Sign out"));

  await expect(button(page, "Sign in")).toBeEnabled();
  await type("Username", username);
  await type("Password", PASSWORD);
  await openKey(key);
  await expectDashboard(page, username);

  await follow("Account");
  await follow("Keys");
  await press(button(page, "Add a key"));
  await type("Name", "Laptop");
  await makeKey();
  await confirm();
  await press(button(card(page, "Laptop"), "Revoke"));
  await press(button(dialog, "Revoke"));
  await confirm();
  await expect(card(page, "Laptop")).toBeHidden();
  await press(button(page, "Sign out"));

  await follow("Recover your account");
  await press(field(page, "My key is lost or expired"), "ArrowDown");
  await type("Username", username);
  await type("Recovery code", code);
  await type("New password", "some new words");
  await openKey(key);

  await follow("Account");
  await type("Current password", "some new words");
  await type("New password", PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.getByText("Your password is changed.")).toBeVisible();
  await press(button(page, "Delete account"));
  await type("Type your username", username);
  await page.keyboard.press("Enter");
  await confirm();
  await expect(page.getByText("Your account and its data are deleted.")).toBeVisible();
});
