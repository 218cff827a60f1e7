import type { Page } from "@playwright/test";
import { expect, test } from "@/e2e/fixtures";
import { plugInAuthenticator } from "@/e2e/passkey-steps";
import {
  button,
  card,
  checkAccessibility,
  expectDashboard,
  field,
  refusal,
  signOut,
  startRegistration,
} from "@/e2e/steps";
import { PASSWORD } from "@/test/support/accounts";

async function submitPassword(page: Page, username: string) {
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(PASSWORD);
  await button(page, "Sign in").click();
}

test("a user registers with a passkey, signs in with the remembered choice, and recovers", async ({
  page,
  expectedErrors,
}) => {
  const credentials = await plugInAuthenticator(page);
  await startRegistration(page, "passkey_pat");
  await field(page, "Use a passkey").check();
  await checkAccessibility(page);
  await button(page, "Create account").click();
  const code = await page
    .getByText(/^(\w{4}-){5}\w{4}$/)
    .first()
    .innerText();
  await page.goto("/account");
  await expect(card(page, "Your passkey")).toBeVisible();
  await signOut(page);

  await expect(field(page, "Use a passkey")).toBeChecked();
  await expect(field(page, "Key file")).toHaveCount(0);
  await submitPassword(page, "someone_else");
  await expect(refusal(page)).toContainText("This passkey does not belong to that account");
  await submitPassword(page, "passkey_pat");
  await expectDashboard(page, "passkey_pat");
  await signOut(page);

  expectedErrors.push(/status of 400/);
  await page.goto("/recover");
  await field(page, "Username").fill("passkey_pat");
  await field(page, "Password").fill(PASSWORD);
  await field(page, "Recovery code").fill("a typo");
  await field(page, "Use a passkey").check();
  await button(page, "Replace my keys").click();
  await expect(refusal(page)).toContainText("do not match");
  expect(await credentials()).toHaveLength(1);
  await field(page, "Recovery code").fill(code);
  await button(page, "Replace my keys").click();
  await expect(card(page, "Recovered key")).toContainText("Passkey");
});
