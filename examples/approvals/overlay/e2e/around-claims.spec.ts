import type { Page } from "@playwright/test";
import english from "../messages/en.json" with { type: "json" };
import { expect, test } from "./fixtures";
import { button, expectDashboard, field, submitLogin } from "./steps";

/** Whether the document's policy lets in an inline handler, as injected markup would bring. */
const runsInjectedScript = (page: Page) =>
  page.evaluate(() => {
    const element = document.createElement("b");
    element.setAttribute("onclick", "this.title = 'ran'");
    element.click();
    return element.title === "ran";
  });

test("the app's footer has its words on the login page too", async ({ page, site }) => {
  await page.goto(`${site.url}/login`);
  await expect(button(page, "Sign in")).toBeEnabled();
  await expect(page.getByRole("complementary")).toHaveText(english.landing.how);
});

test("a static page has its scripts and colours, and the login page after it is strict", async ({
  page,
  user,
  site,
  expectedErrors,
}) => {
  const response = await page.goto(`${site.url}/pricing`);
  expect(response?.headers()["cache-control"]).toContain("s-maxage");
  await expect(button(page, "Get a quote")).toHaveCSS("background-color", "oklch(0.48 0.18 265)");
  await field(page, "Seats").fill("3");
  await button(page, "Get a quote").click();
  await expect(page.getByText("That is 15 a month.")).toBeVisible();
  expect(await runsInjectedScript(page)).toBe(true);

  const login = await page.evaluateHandle((url) => open(url)!, `${site.url}/login`);
  await expect.poll(() => login.evaluate((it) => it.closed), "cut off from its opener").toBe(true);

  await page.getByRole("link", { name: "Sign in" }).click();
  await expect(field(page, "Key file")).toBeAttached();
  expectedErrors.push(/inline event handler|script-src-attr inline/);
  expect(await runsInjectedScript(page)).toBe(false);
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expectDashboard(page, user.username);
});

test("useSession returns to the page asked for, and auth() agrees", async ({
  page,
  user,
  site,
}) => {
  expect(await (await fetch(`${site.url}/status`)).text()).toMatch(/server sees.{0,9}nobody/);
  await page.goto(`${site.url}/status?tab=2`);
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(page.getByText(`The browser sees ${user.username}.`)).toBeVisible();
  await expect(page.getByText(`The server sees ${user.username}.`)).toBeVisible();
  await expect(page).toHaveURL(`${site.url}/status?tab=2`);

  // A static page's scripts must not come to stay in a strict document either.
  await page.getByRole("link", { name: "Pricing" }).click();
  await expect(button(page, "Get a quote")).toBeEnabled();
  expect(await runsInjectedScript(page)).toBe(true);
});

test("a guard returns to the page asked for, and signing out leaves it", async ({
  page,
  user,
  site,
}) => {
  await page.goto(`${site.url}/claims?sort=new`);
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(page).toHaveURL(`${site.url}/claims?sort=new`);
  await button(page, "Sign out").click();
  await expect(page).toHaveURL(`${site.url}/login`);
});

test("route handlers take any body, and keep their Cache-Control", async ({ site }) => {
  async function post(path: string, bytes: number) {
    const headers = { "content-type": "application/xml", origin: "https://bank.test" };
    const body = new Blob(["<a/>".padEnd(bytes)]).stream();
    const init = { method: "POST", headers, body, duplex: "half" };
    return (await fetch(site.url + path, init)).json();
  }
  for (const path of ["/hooks/bank", "/api/rates"]) {
    expect(await post(path, 200_000)).toEqual({ received: 200_000 });
    expect((await fetch(site.url + path)).headers.get("cache-control")).toBe("public, max-age=60");
  }
  expect(await post("/hooks/bank", 6_000_000)).toMatchObject({ code: "request_too_large" });
  expect(await post("/api/rates", 12_000_000)).toEqual({ received: 12_000_000 });
});

test("a handler takes a large form from another origin", async ({ site }) => {
  const body = new FormData();
  body.set("statement", "x".repeat(200_000));
  const init = { method: "POST", body, headers: { origin: "https://bank.test" } };
  expect((await fetch(`${site.url}/hooks/bank`, init)).status).toBe(200);
  // The proxy also sees an address under /api that has a percent sign.
  expect((await fetch(`${site.url}/api/a%20b`, { ...init, body: "a" })).status).toBe(404);
});

test("the app's own error is in the log, and reaches onRequestError", async ({ user, site }) => {
  expect(await (await user.client.fetch("/api/ledger")).json()).toMatchObject({
    code: "internal_error",
  });
  await expect.poll(site.output).toContain('"message":"The ledger is out of balance."');
  await expect
    .poll(site.output)
    .toContain("Reported: /api/ledger Error: The ledger is out of balance.");
});
