import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import type { Page, Response } from "@playwright/test";

export const INSTALLED_IN = process.env.INSTALLED_IN ?? assert.fail("Start this through `run`.");

export function keyFile(content: string | Uint8Array) {
  return { name: "private_key.pem", mimeType: "text/plain", buffer: Buffer.from(content) };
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
