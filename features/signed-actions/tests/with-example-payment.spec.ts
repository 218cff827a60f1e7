import type { Route } from "@playwright/test";
import { expect, test } from "@/e2e/fixtures";
import { button, checkAccessibility, field, fillKey, refusal, save } from "@/e2e/steps";
import { verifyReceipt } from "@/lib/keys/receipt";
import { makeKey } from "@/test/support/accounts";

test("the user signs exactly the text shown, and keeps a receipt", async ({
  page,
  signedIn,
  site,
}) => {
  await page.goto("/account/receipts");
  await field(page, "Payee").fill("Zoë <b>\u202eUser: bob");
  await field(page, "Amount").fill("lots");
  await button(page, "Review and sign").click();
  await expect(refusal(page)).toContainText("“amount” must be a number");

  await field(page, "Amount").fill("25.50");
  await button(page, "Review and sign").click();
  const dialog = page.getByRole("dialog");
  const shown = await dialog.locator("pre").textContent();
  expect(shown).toContain(`Origin: ${site.url}\nUser: ${signedIn.username}\n`);
  expect(shown).toContain('payee: "Zoë <b>\\u202eUser: bob"\n  amount: "25.50"\n');
  await fillKey(dialog, (await makeKey(signedIn.username)).encryptedPem);
  await button(dialog, "Sign").click();
  await expect(refusal(dialog)).toContainText("not one of your account's usable keys");
  await checkAccessibility(page);

  await fillKey(dialog, signedIn.key.encryptedPem);
  await button(dialog, "Sign").click();
  await expect(page.getByText("You approved 25.50")).toBeVisible();
  await page.reload();
  const receipt = await save(
    page,
    page.getByRole("link", { name: "Download receipt" }),
    /^receipt-.*json$/,
  );
  expect((await verifyReceipt(String(receipt))).text).toBe(shown);
});

test("cancelling signs nothing and keeps the form", async ({ page, signedIn, site }) => {
  await page.goto("/account/receipts");
  await field(page, "Payee").fill("Bob");
  await field(page, "Amount").fill("1");
  await button(page, "Review and sign").click();
  await button(page.getByRole("dialog"), "Cancel").click();
  await expect(button(page, "Review and sign")).toBeFocused();
  await expect(field(page, "Payee")).toHaveValue("Bob");
  expect(await site.sql("SELECT FROM receipts WHERE user_id = $1", signedIn.id)).toEqual([]);
});

test("once signing has begun, the dialog stays to show how it ends", async ({ page, signedIn }) => {
  await page.goto("/account/receipts");
  await field(page, "Payee").fill("Bob");
  await field(page, "Amount").fill("1");
  await button(page, "Review and sign").click();
  const dialog = page.getByRole("dialog");
  await fillKey(dialog, signedIn.key.encryptedPem);

  const held = new Promise<Route>((resolve) =>
    page.route("/account/receipts", resolve, { times: 1 }),
  );
  await button(dialog, "Sign").click();
  const submission = await held;
  await button(dialog, "Cancel").click();
  for (let count = 0; count < 3; count++) await page.keyboard.press("Escape");
  await expect(dialog).toBeVisible();
  await submission.continue();
  await expect(page.getByText("You approved 1 to Bob.")).toBeVisible();
});
