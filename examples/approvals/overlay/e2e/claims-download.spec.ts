import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { signUp } from "../test/support/client";
import { test as base, expect } from "./fixtures";
import { button } from "./steps";

const test = base.extend<object, { storeRequests: string[] }>({
  // It comes before the site, whose server inherits the variable.
  storeRequests: [
    async ({}, use) => {
      const requests: string[] = [];
      // Like a bucket with the usual rule for CORS, it allows a plain GET and no preflight.
      const store = createServer(({ method, url, headers }, response) => {
        requests.push(`${method} ${url} ${JSON.stringify(headers)}`);
        if (method !== "GET") return response.writeHead(403).end();
        response.writeHead(200, { "access-control-allow-origin": "*" }).end("The archive");
      });
      await once(store.listen(0, "127.0.0.1"), "listening");
      process.env.FILE_STORE_URL = `http://127.0.0.1:${(store.address() as AddressInfo).port}`;
      await use(requests);
      store.close();
    },
    { scope: "worker", auto: true },
  ],
});

// The fixtures' own header would force a preflight.
test.use({ extraHTTPHeaders: {} });

test("the app's own POST leads on to a file store, but not from a stale tab", async ({
  page,
  context,
  signedIn,
  site,
  storeRequests,
  expectedErrors,
}) => {
  const download = (init = {}) =>
    page.evaluate(async ([url, init]) => (await fetch(url, { method: "POST", ...init })).text(), [
      `${site.url}/api/archive`,
      init,
    ] as const);
  await page.goto(`${site.url}/claims?long=${"x".repeat(4_200)}`);
  await expect(button(page, "Sign out")).toBeEnabled();
  expect(await download()).toBe("The archive");
  expect(storeRequests).toEqual([expect.stringMatching(/^GET /)]);
  expect(storeRequests.join()).not.toContain(signedIn.id);

  expectedErrors.push(/status of 409/);
  const { client } = await signUp(site.url);
  await context.addCookies(
    Array.from(client.cookies, ([name, value]) => ({ name, value, url: site.url })),
  );
  for (const init of [{}, { referrerPolicy: "no-referrer", body: "a", keepalive: true }]) {
    expect(await download(init)).toContain("other_account");
  }
  expect(storeRequests).toHaveLength(1);
});
