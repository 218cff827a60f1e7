import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, test } from "@/e2e/fixtures";
import { button, checkAccessibility, choose, recordRequests, refusal } from "@/e2e/steps";
import { toPem } from "@/lib/keys/formats/pem";
import { writeActionText } from "@/lib/protocol/action-text";
import { makeKey } from "@/test/support/accounts";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

async function check(page: Page, receipt: object | string, document?: string) {
  await choose(page, "Receipt", typeof receipt === "string" ? receipt : JSON.stringify(receipt));
  if (document) await choose(page, "Document (optional)", document);
  await button(page, "Check").click();
}

test("a stranger learns what a receipt proves, and whether it names a file", async ({ page }) => {
  const key = await makeKey("president");
  const heading = {
    origin: "https://example.com",
    username: "president",
    action: "Sign",
    time: new Date(),
    nonce: sha256("nonce"),
  };
  const text = writeActionText(heading, {
    file: sha256("lease"),
    note: `<b>not ${sha256("other")}`,
  });
  const receipt = { version: 1, text, signature: key.sign(text), certificate: key.certificate };
  await page.goto("/check-receipt");
  const requests = recordRequests(page);

  await check(page, receipt, "lease");
  await expect(page.locator("pre")).toHaveText(text);
  await expect(page.locator('pre > :not([translate="no"]), dd:not([translate="no"])')).toHaveCount(
    0,
  );
  await expect(page.getByText("names this file's SHA-256, as “file”")).toBeVisible();
  const verdict = page.getByRole("heading", { level: 2 });
  await expect(verdict).toHaveText("The signature is valid, and names this document");
  await expect(page.getByText("Not verified: CN=president")).toBeVisible();
  await expect(page.getByText(key.fingerprint)).toBeVisible();
  await checkAccessibility(page);

  // These hashes stand in the text too, but as no detail of their own.
  for (const document of ["other", "nonce"]) {
    await choose(page, "Document (optional)", document);
    await expect(page.locator("pre")).toBeHidden();
    await button(page, "Check").click();
    await expect(page.getByText("does not name this file's SHA-256")).toBeVisible();
    await expect(verdict).toHaveText("This receipt is not for this document");
  }

  // The next document is chosen while this one is still being read.
  await choose(page, "Document (optional)", "lease");
  await page.evaluate(() => {
    const read = Blob.prototype.arrayBuffer;
    const chosen = new Promise((resolve) => addEventListener("change", resolve));
    Blob.prototype.arrayBuffer = async function () {
      if (this.size === "lease".length) await chosen;
      return read.call(this);
    };
  });
  await button(page, "Check").click();
  await choose(page, "Document (optional)", "another lease");
  await expect(button(page, "Check")).toBeVisible();
  await expect(page.locator("pre")).toBeHidden();

  await check(page, { ...receipt, version: 2, chain: key.certificate });
  await expect(page.getByText("which this page does not verify")).toBeVisible();
  await expect(page.getByText("Not verified: CN=president")).toBeVisible();

  const der = Buffer.from(key.certificate.replace(/-----.+/g, ""), "base64").toString("latin1");
  const edited = toPem(
    "CERTIFICATE",
    Buffer.from(der.replaceAll("president", "treasurer"), "latin1"),
  );
  await check(page, { ...receipt, version: 2, certificate: edited, chain: key.certificate });
  await expect(refusal(page)).toContainText("do not verify against each other");

  await check(page, { ...receipt, text: text.replace("Sign\n", "Pay\n") });
  await expect(refusal(page)).toContainText("its signature does not match");
  await expect(page.locator("pre")).toBeHidden();
  await check(page, "%PDF");
  await expect(refusal(page)).toContainText("not UTF-8 or UTF-16 JSON");
  expect(requests.join()).not.toContain(receipt.signature);
});

test("it takes each receipt that a released version made", async ({ page }) => {
  const stored = JSON.parse(readFileSync("scripts/database/fixtures/version-2/site.json", "utf8"));
  const first = JSON.parse(readFileSync("scripts/database/fixtures/receipt.json", "utf8"));
  const receipts = [first, stored.receipts.good.receipt, stored.receipts.ada.receipt];
  expect(new Set(receipts.map(({ version }) => version))).toEqual(new Set([1, 2, 3]));
  await page.goto("/check-receipt");
  for (const receipt of receipts) {
    await check(page, receipt);
    await expect(page.locator("pre")).toHaveText(receipt.text);
  }
});
