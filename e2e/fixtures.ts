import { test as base, expect } from "@playwright/test";
import { withConnection } from "../scripts/database/connect";
import { anyAddress, signUp, type TestUser } from "../test/support/client";
import { createDatabase } from "../test/support/database";
import { startServer } from "../test/support/server";
import { tap } from "./wire";

export interface Site {
  url: string;
  /** The server's log so far. */
  output(): string;
  databaseUrl: string;
  sql(text: string, ...values: unknown[]): Promise<Record<string, unknown>[]>;
}

interface Fixtures {
  /** A new account. The browser is not signed in. */
  user: TestUser;
  /** A new account, with the browser signed in to it. */
  signedIn: TestUser;
  /** The console errors that a test provokes. Any other, and any CSP violation, fails it. */
  expectedErrors: RegExp[];
}

export const test = base.extend<Fixtures, { site: Site }>({
  // For each test's window, Chromium would render two pages of its own address bar.
  launchOptions: async ({ launchOptions, playwright }, use) => {
    // Only the last --disable-features counts, so it has to repeat Playwright's.
    const probe = await playwright.chromium.launchServer({ ...launchOptions, host: "127.0.0.1" });
    const usual = probe.process().spawnargs.findLast((it) => it.startsWith("--disable-features="));
    await probe.close();
    const added = usual ? [`${usual},WebUIOmniboxPopup,WebUIOmniboxAimPopup`] : [];
    await use({ ...launchOptions, args: [...(launchOptions.args ?? []), ...added] });
  },
  site: [
    async ({}, use) => {
      const { url: databaseUrl, stop } = await createDatabase();
      const server = await startServer({ databaseUrl });
      const sql: Site["sql"] = (text, ...values) =>
        withConnection(databaseUrl, async (client) => (await client.query(text, values)).rows);
      const { url, close } = await tap(server.url);
      await use({ url, output: server.output, databaseUrl, sql });
      close();
      await server.stop();
      await stop();
    },
    { scope: "worker", timeout: 60_000 },
  ],
  baseURL: ({ site }, use) => use(site.url),
  // As if each test came through a proxy from its own address, with its own rate limit.
  extraHTTPHeaders: ({}, use) => use({ "x-forwarded-for": anyAddress() }),

  user: async ({ site }, use) => use(await signUp(site.url)),
  signedIn: async ({ user, context, site }, use) => {
    const cookies = Array.from(user.client.cookies, ([name, value]) => ({
      name,
      value,
      url: site.url,
    }));
    await context.addCookies(cookies);
    await use(user);
  },

  expectedErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on("console", (message) => {
        const { url } = message.location();
        // The browser asks for this of its own accord, while Next.js swaps a page's <head>.
        const isBrowsers = url.endsWith("/favicon.ico");
        if (message.type() === "error" && !isBrowsers) errors.push(`${message.text()} ${url}`);
      });
      context.on("weberror", (webError) => errors.push(String(webError.error())));
      await context.addInitScript(() => {
        addEventListener("securitypolicyviolation", (event) => {
          console.error(`CSP violation: ${event.violatedDirective} ${event.blockedURI}`);
        });
      });
      const expected: RegExp[] = [];
      await use(expected);
      expect(errors.filter((error) => !expected.some((it) => it.test(error)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
