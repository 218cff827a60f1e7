import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { createRequire } from "node:module";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";
import { newProfile, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { isTapped, wire } from "./wire";

type Scope = Page | Locator;
export type Content = string | Buffer;

/** A button or a choice that only a script serves counts once the page's forms show that it runs. */
const working = (scope: Scope) =>
  ("page" in scope ? scope.page() : scope).locator(
    ":not([type=button], [type=radio]), body:not(:has([method=dialog] [type=submit]:disabled)) *",
  );

export const field = (scope: Scope, label: string) =>
  scope.getByLabel(label, { exact: true }).filter({ visible: true }).and(working(scope));
export const button = (scope: Scope, name: string) =>
  scope.getByRole("button", { name, exact: true }).and(working(scope));
export const card = (page: Page, title: string) =>
  page.locator("section", { has: page.getByRole("heading", { name: title, exact: true }) });
/** Next.js keeps an alert of its own outside the forms, to announce navigations. */
export const refusal = (scope: Scope) => scope.locator("form").getByRole("alert");

export async function choose(
  scope: Scope,
  label: string,
  content: Content,
  name = "private_key.pem",
) {
  await field(scope, label).setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });
}

export async function fillKey(scope: Scope, content: Content, passphrase = PASSPHRASE) {
  await choose(scope, "Key file", content);
  await field(scope, "Passphrase").fill(passphrase);
}

export async function save(page: Page, trigger: Locator, fileName: string | RegExp) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  expect(download.suggestedFilename()).toMatch(fileName);
  return readFileSync(await download.path());
}

/** From the first step of making a key to the last, and gives the saved files. */
export async function makeAndSaveKey(page: Page, submitLabel: string) {
  await field(page, "New passphrase").fill(PASSPHRASE);
  await button(page, "Continue").click();
  const key = await save(page, button(page, "Save private_key.pem"), "private_key.pem");
  const certificate = await save(page, button(page, "Save certificate.pem"), "certificate.pem");
  await fillKey(page, key);
  await checkAccessibility(page);
  await button(page, submitLabel).click();
  return { key, certificate };
}

export async function startRegistration(page: Page, username: string) {
  await page.goto("/register");
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(PASSWORD);
  await fillProfile(page);
}

/** Gives the app's own fields their samples. */
export async function fillProfile(page: Page) {
  for (const [name, value] of Object.entries(newProfile().profile ?? {})) {
    const controls = page.locator(`[name="profile.${name}"]`);
    const type = await controls.first().evaluate((it: HTMLInputElement) => it.type);
    if (type.startsWith("select")) await controls.selectOption(value);
    else if (type === "radio") await controls.and(page.locator(`[value="${value}"]`)).check();
    else if (type === "checkbox") await controls.first().check();
    else if (type !== "hidden") await controls.fill(value);
  }
}

/** Follows a link that stands behind the account's entry. */
export async function openAccountPage(page: Page, name: string) {
  const navigation = page.getByRole("navigation", { name: "Main" });
  await navigation.getByRole("link", { name: "Account", exact: true }).click();
  await navigation.getByRole("link", { name, exact: true }).click();
}

export async function submitLogin(
  page: Page,
  username: string,
  key: Content,
  { password = PASSWORD, passphrase = PASSPHRASE } = {},
) {
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(password);
  await fillKey(page, key, passphrase);
  await button(page, "Sign in").click();
}

/** Answers the dialog that a sensitive change brings up. */
export async function confirmPassword(page: Page) {
  const dialog = page.getByRole("dialog", { name: "Confirm that it is you" });
  await field(dialog, "Password").fill(PASSWORD);
  await button(dialog, "Confirm").click();
}

export async function signOut(page: Page) {
  await button(page, "Sign out").click();
  await expect(page).toHaveURL(/\/login$/);
}

export async function expectDashboard(page: Page, username: string) {
  await expect(page).toHaveURL(/\/dashboard$/);
  await expect(page.getByRole("banner")).toContainText(username);
  // The page's script may add a notice, which would move what the test is about to press.
  await expect(page.getByRole("banner").locator("button:disabled")).toHaveCount(0);
}

// The builder sends axe to the page twice for each check, and by default sends the long form.
const fromBuilder = createRequire(createRequire(import.meta.url).resolve("@axe-core/playwright"));
const axe = readFileSync(fromBuilder.resolve("axe-core/axe.min.js"), "utf8");
const axeSource = `if (!window.axe) {\n${axe}\n}`;

export async function checkAccessibility(page: Page) {
  const { violations } = await new AxeBuilder({ page, axeSource })
    // Every rule still runs. Only the description of each element that passes is left out.
    .options({ resultTypes: ["violations"] })
    .setLegacyMode()
    .analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
}

/**
 * Collects the address, headers and body of the browser's every request from here on, the workers'
 * too. A body comes as text and then in hex.
 */
export function recordRequests(page: Page) {
  const requests: string[] = [];
  const record = (url: string, headers: object, body: Buffer) =>
    requests.push([url, JSON.stringify(headers), body, body.toString("hex")].join("\n"));
  const fromWire = ({ url, headers }: IncomingMessage, body: Buffer) =>
    headers["user-agent"] !== "node" && record(`http://${headers.host}${url}`, headers, body);

  wire.on("request", fromWire);
  page.on("close", () => wire.off("request", fromWire));
  page.context().on("request", (request) => {
    if (isTapped(request.url())) return;
    record(request.url(), request.headers(), request.postDataBuffer() ?? Buffer.of());
  });
  return requests;
}

/** From now on the page asks for server actions that the server lacks, as after a deployment. */
export function outdateActions(page: Page) {
  return page.route("**", (route) => {
    const headers = route.request().headers();
    const other = headers["next-action"]?.replace(/.{8}$/, "00000000");
    return route.continue(other ? { headers: { ...headers, "next-action": other } } : {});
  });
}
