import { randomUUID } from "node:crypto";
import type { Page } from "@playwright/test";
import { verifyReceipt } from "../lib/keys/receipt";
import { signUp } from "../test/support/client";
import { expect, test, type Site } from "./fixtures";
import { button, confirmPassword, field, outdateActions, fillKey, refusal, save } from "./steps";

async function addClaim(site: Site, owner: { id: string }) {
  const id = randomUUID();
  await site.sql("INSERT INTO claims VALUES ($1, $2, 'Train ticket', 300)", id, owner.id);
  return id;
}

async function openClaim(page: Page, site: Site, owner: { id: string }) {
  const id = await addClaim(site, owner);
  await page.goto(`${site.url}/claims/${id}`);
  await expect(button(page, "Attach")).toBeEnabled();
  return id;
}

async function submitClaim(page: Page, title: string, amount: string) {
  await field(page, "Title").fill(title);
  await field(page, "Amount").fill(amount);
  await button(page, "Claim").click();
}

/** An image of exactly this size. */
const scanOf = (bytes: number) => ({
  name: "scan.svg",
  mimeType: "image/svg+xml",
  buffer: Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>'.padEnd(bytes),
  ),
});

test("a user sees their own claims", async ({ page, signedIn, site }) => {
  await page.goto(`${site.url}/claims`);
  await expect(page.getByRole("heading")).toHaveText(`Claims of ${signedIn.username}`);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(`${javaScriptEnabled ? "with" : "without"} JavaScript`, () => {
    test.use({ javaScriptEnabled });
    test.skip(
      !javaScriptEnabled && Boolean(process.env.BASE_PATH),
      "Without JavaScript, Next.js leaves the base path out of an action's redirect.",
    );

    test("a form shows field errors and the app's refusal, and keeps its text", async ({
      page,
      signedIn,
      site,
    }) => {
      await page.goto(`${site.url}/claims`);
      await submitClaim(page, "$5 lunch", "-1");
      await expect(field(page, "Amount")).toHaveAccessibleDescription(/Too small/);
      await expect(field(page, "Title")).toHaveValue("$5 lunch");
      await submitClaim(page, "Yacht", "5000");
      await expect(refusal(page)).toHaveText("The most you can claim is 1,000.");
      await submitClaim(page, "Lunch", "5");
      await page.getByRole("link", { name: "Lunch" }).click();
      await button(page, "Withdraw").click();
      await expect(page).toHaveURL(`${site.url}/claims`);
      expect(await site.sql("SELECT FROM claims WHERE owner_id = $1", signedIn.id)).toEqual([]);
    });
  });
}

test("a form that is sent after the sign-in has ended says so, and keeps its text", async ({
  page,
  signedIn,
  site,
}) => {
  await page.goto(`${site.url}/claims`);
  await expect(button(page, "Sign out")).toBeEnabled();
  await signedIn.client.postToAuth("signout");
  await submitClaim(page, "$5 lunch", "5");
  await expect(refusal(page)).toContainText("You are signed out");
  await expect(field(page, "Title")).toHaveValue("$5 lunch");
});

test("so does one that is sent after a deployment", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 409/);
  await page.goto(`${site.url}/claims`);
  await expect(button(page, "Sign out")).toBeEnabled();
  await outdateActions(page);
  await submitClaim(page, "$5 lunch", "5");
  await button(
    page.getByRole("dialog", { name: "The site has been updated" }),
    "Stay on this page",
  ).click();
  await expect(field(page, "Title")).toHaveValue("$5 lunch");
  expect(await site.sql("SELECT FROM claims WHERE owner_id = $1", signedIn.id)).toEqual([]);
});

test("nor is it lost if one of the kit's forms is at work meanwhile", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 409/);
  await page.goto(`${site.url}/claims`);
  await expect(page.getByRole("heading")).toContainText(signedIn.username);
  await outdateActions(page);
  await page.route("**/api/auth/csrf", () => {});
  await button(page, "Sign out").click();
  await submitClaim(page, "$5 lunch", "5");
  await expect(page.getByRole("dialog", { name: "The site has been updated" })).toBeVisible();
  await expect(page.getByLabel("Title")).toHaveValue("$5 lunch");
});

for (const label of ["Withdraw", "Attach"]) {
  test(`notFound() in the action behind ${label} shows the page for it`, async ({
    page,
    signedIn,
    site,
    expectedErrors,
  }) => {
    expectedErrors.push(/status of 404/);
    await site.sql("DELETE FROM claims WHERE id = $1", await openClaim(page, site, signedIn));
    await field(page, "Scan").setInputFiles(scanOf(100));
    await button(page, label).click();
    await expect(page.getByRole("heading", { name: "Page not found" })).toBeVisible();
  });
}

test("inline styles, toasts, and data: and blob: images work", async ({ page, signedIn, site }) => {
  await openClaim(page, site, signedIn);
  await expect(page.getByRole("progressbar").locator("div")).toHaveCSS(
    "transform",
    "matrix(1, 0, 0, 1, -140, 0)",
  );
  expect(await page.getByAltText("Logo").boundingBox()).toMatchObject({ width: 160, height: 80 });

  await field(page, "Scan").setInputFiles(scanOf(100));
  await button(page, "Attach").click();
  await expect(page.locator("[data-sonner-toaster]")).toHaveCSS("position", "fixed");
  for (const name of ["Dot", "Preview"]) {
    await expect(page.getByAltText(name)).toHaveJSProperty("naturalWidth", 8);
  }
});

test("only the listed hosts are allowed", async ({ page, signedIn, site, expectedErrors }) => {
  expectedErrors.push(/other\.example\.com/);
  const { mimeType: contentType, buffer: body } = scanOf(0);
  const headers = { "access-control-allow-origin": "*" };
  await page.route("https://*.example.com/*", (route) =>
    route.fulfill({ contentType, body, headers }),
  );
  await openClaim(page, site, signedIn);
  const loads = (src: string) =>
    page.evaluate(
      (src) =>
        Object.assign(new Image(), { src })
          .decode()
          .then(
            () => true,
            () => false,
          ),
      src,
    );
  expect(await loads("https://cdn.example.com/a.svg")).toBe(true);
  expect(await loads("https://other.example.com/a.svg")).toBe(false);
});

test("an upload under the app's limit is stored, and one over it is told the limit", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 413/);
  await openClaim(page, site, signedIn);
  await field(page, "Scan").setInputFiles(scanOf(5_000_000));
  await button(page, "Attach").click();
  await expect(refusal(page)).toContainText("the limit is 4 MiB");

  await field(page, "Scan").setInputFiles(scanOf(2_000_000));
  await button(page, "Attach").click();
  await expect(page.getByText("Stored 2000000 bytes.")).toBeVisible();
  const large = { username: "x".repeat(70_000) };
  expect((await signedIn.client.postJson("/ecp/register/", large)).status).toBe(413);
  const body = new FormData();
  body.set("scan", large.username);
  expect((await fetch(`${site.url}/pricing`, { method: "POST", body })).status).toBe(413);
});

test("only an approver signs, never for their own claim, and the receipt outlives them", async ({
  page,
  signedIn,
  site,
}) => {
  const owner = await signUp(site.url);
  const own = await openClaim(page, site, signedIn);
  expect((await signedIn.client.fetch("/api/claims")).status).toBe(403);
  await site.sql("INSERT INTO role_grants VALUES ($1, 'approver')", signedIn.id);
  expect((await signedIn.client.fetch("/api/claims")).status).toBe(200);
  await button(page, "Approve").click();
  await expect(refusal(page)).toContainText("not allowed");

  const id = await openClaim(page, site, owner);
  const dialog = page.getByRole("dialog");
  await button(page, "Approve").click();
  await expect(dialog).toContainText("The site keeps the receipt");
  await fillKey(dialog, signedIn.key.encryptedPem);
  await site.sql("UPDATE claims SET amount = 900 WHERE id = $1", id);
  await button(dialog, "Sign").click();
  await expect(refusal(dialog)).toContainText("That claim has changed");
  await site.sql("UPDATE claims SET amount = 300 WHERE id = $1", id);
  await button(dialog, "Sign").click();
  const receipt = await save(
    page,
    page.getByRole("link", { name: "Download the receipt" }),
    /json$/,
  );
  const { text } = await verifyReceipt(receipt);

  await page.getByRole("link", { name: "Account", exact: true }).click();
  await expect(page.getByText("keeps your receipts for “Approve a claim”")).toBeVisible();
  await button(page, "Delete account").click();
  await field(dialog, "Type your username").fill(signedIn.username);
  await button(dialog, "Delete account").click();
  await confirmPassword(page);
  await expect(refusal(dialog)).toContainText("other records on this site refer to it");
  await site.sql("DELETE FROM claims WHERE id = $1", own);
  await button(dialog, "Delete account").click();
  await confirmPassword(page);
  await expect(page.getByText("Your account is deleted.")).toBeVisible();
  expect(
    await site.sql("SELECT text FROM kept_receipts WHERE signer_id = $1", signedIn.id),
  ).toEqual([{ text }]);
});
