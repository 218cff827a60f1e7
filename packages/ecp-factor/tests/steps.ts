import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Page, type Response } from "@playwright/test";

export const INSTALLED_IN = process.env.INSTALLED_IN ?? assert.fail("Start this through `run`.");

export function keyFile(content: string | Uint8Array) {
  return { name: "private_key.pem", mimeType: "text/plain", buffer: Buffer.from(content) };
}

export const PASSPHRASE = "a passphrase for the file";

export const press = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true }).click();
export const alertOf = (page: Page) => page.getByRole("main").getByRole("alert");
export const expectAccessible = async (page: Page) =>
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

export async function chooseKey(page: Page, pem: string) {
  await page.getByLabel("Key file").setInputFiles(keyFile(pem));
  await page.getByLabel("Passphrase", { exact: true }).fill(PASSPHRASE);
}

export async function saved(page: Page, name: string) {
  const downloading = page.waitForEvent("download");
  await press(page, `Save ${name}`);
  return readFileSync(await (await downloading).path(), "utf8");
}

/** Makes a key, saves it and chooses the file, which it gives. */
export async function makeKey(page: Page) {
  await page.getByLabel("New passphrase").fill(PASSPHRASE);
  await press(page, "Make a new key");
  const pem = await saved(page, "private_key.pem");
  await chooseKey(page, pem);
  return pem;
}

/** The gzipped size of each script that a page loads while nobody touches it. */
export async function scriptsOf(page: Page, url: string): Promise<Map<string, number>> {
  const scripts: Response[] = [];
  const note = (it: Response) => it.request().resourceType() === "script" && scripts.push(it);
  // Routing turns the cache off, whose answers have no body.
  await page.route("**", (route) => route.continue());
  page.on("response", note);
  await page.goto(url, { waitUntil: "networkidle" });
  page.off("response", note);
  const sizes = new Map<string, number>();
  for (const script of scripts) sizes.set(script.url(), gzipSync(await script.body()).length);
  return sizes;
}
