import { gzipSync } from "node:zlib";
import { chromium, type Browser } from "@playwright/test";
import { findBrowser } from "@/scripts/runner/browser";
import { percentile } from "./load";
import { PASSPHRASE, PASSWORD, type Population } from "./starter";

const SIGN_INS = 9;

export async function measureInBrowser(
  urls: { starter: string; blank: string },
  population: Population,
): Promise<Record<"loginBytes" | "blankBytes" | "signInMs" | "derivationMs", number>> {
  const browser = await chromium.launch({ executablePath: findBrowser() });
  try {
    const runs: [number, number][] = [];
    while (runs.length < SIGN_INS) runs.push(await timeSignIn(browser, urls.starter, population));
    return {
      loginBytes: await scriptBytes(browser, `${urls.starter}/login`),
      blankBytes: await scriptBytes(browser, urls.blank),
      signInMs: percentile(
        runs.map(([signIn]) => signIn),
        0.5,
      ),
      derivationMs: percentile(
        runs.map(([, derivation]) => derivation),
        0.5,
      ),
    };
  } finally {
    await browser.close();
  }
}

/**
 * Every script file that the page loads before anyone touches it, prefetched ones too,
 * gzipped. In Ukrainian, which takes more bytes.
 */
async function scriptBytes(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage({ locale: "uk" });
  const bodies: Promise<Buffer>[] = [];
  page.on("response", (it) => new URL(it.url()).pathname.endsWith(".js") && bodies.push(it.body()));
  await page.goto(url, { waitUntil: "networkidle" });
  return (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
}

/** With an empty cache: from the submission to the dashboard's first paint, and PBKDF2 alone. */
async function timeSignIn(
  browser: Browser,
  url: string,
  { keyPem, active }: Population,
): Promise<[number, number]> {
  const page = await browser.newPage();
  await page.goto(`${url}/login`, { waitUntil: "networkidle" });
  const file = { name: "private_key.pem", mimeType: "", buffer: Buffer.from(keyPem) };
  await page.getByLabel("Username").fill(active[0]?.username ?? "");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByLabel("Key file", { exact: true }).setInputFiles(file);
  await page.getByLabel("Passphrase").pressSequentially(PASSPHRASE, { delay: 50 });
  await page.evaluate(() =>
    addEventListener("submit", () => (sessionStorage.start = Date.now()), true),
  );
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL("**/dashboard", { waitUntil: "networkidle" });

  const times = await page.evaluate(async (): Promise<[number, number]> => {
    const paint = performance.getEntriesByName("first-contentful-paint")[0]?.startTime ?? NaN;
    const salt = new Uint8Array(16);
    const secret = await crypto.subtle.importKey("raw", salt, "PBKDF2", false, ["deriveBits"]);
    const start = performance.now();
    await crypto.subtle.deriveBits(
      { name: "PBKDF2", hash: "SHA-256", salt, iterations: 600_000 },
      secret,
      256,
    );
    return [
      performance.timeOrigin + paint - Number(sessionStorage.start),
      performance.now() - start,
    ];
  });
  await page.close();
  return times;
}
