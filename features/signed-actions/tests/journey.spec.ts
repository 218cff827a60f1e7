import { expect, test } from "@/e2e/fixtures";
import { button, choose, save } from "@/e2e/steps";
import { writeActionText } from "@/lib/protocol/action-text";

test("a user downloads a receipt, and a stranger checks it", async ({ page, signedIn, site }) => {
  const { id, username, key } = signedIn;
  const heading = { origin: site.url, username, action: "Pay", time: new Date() };
  const text = writeActionText({ ...heading, nonce: "5a".repeat(32) }, { payee: "Zoë" });
  await site.sql(
    `INSERT INTO receipts (user_id, action, text, signature, certificate, created_at)
    VALUES ($1, 'Pay', $2, $3, $4, now())`,
    id,
    text,
    key.sign(text),
    key.certificate,
  );
  await page.goto("/account/receipts");
  const receipt = await save(page, page.getByRole("link", { name: "Download receipt" }), /json$/);

  await page.context().clearCookies();
  await page.goto("/check-receipt");
  await expect(button(page, "Check")).toBeEnabled();
  await choose(page, "Receipt", receipt, "receipt.json");
  await button(page, "Check").click();
  await expect(page.locator("pre")).toHaveText(text);
  await expect(page.getByText(key.fingerprint)).toBeVisible();
});
