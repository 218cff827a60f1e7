import { expect, test } from "@/e2e/fixtures";
import {
  button,
  card,
  checkAccessibility,
  confirmPassword,
  expectDashboard,
  field,
  fillProfile,
  makeAndSaveKey,
  signOut,
} from "@/e2e/steps";
import { makeAccount, PASSWORD } from "@/test/support/accounts";

test.describe("an administrator", () => {
  test.beforeEach(async ({ page, signedIn, site }) => {
    await site.sql("INSERT INTO role_grants VALUES ($1, 'admin')", signedIn.id);
    await page.goto("/dashboard");
    await page.getByRole("link", { name: "Admin" }).click();
  });

  test("sees a pending link, and cancels it @slow", async ({ page, signedIn }) => {
    const { username } = await makeAccount();
    const dialog = page.getByRole("dialog");
    await button(page, "Invite").click();
    await field(dialog, "Username").fill(username);
    await button(dialog, "Make the link").click();
    await confirmPassword(page);
    const token = new URL(await field(dialog, "Link").inputValue()).hash.slice(1);
    await button(dialog, "Close").click();

    const link = card(page, "Pending links").getByRole("listitem").filter({ hasText: username });
    await expect(link).toContainText(`Made by ${signedIn.username}`);
    await checkAccessibility(page);
    await button(link, "Cancel the link").click();
    await button(dialog, "Cancel the link").click();
    await confirmPassword(page);
    await expect(link).toBeHidden();
    const answer = await signedIn.client.postJson("/ecp/invite/check/", { token });
    expect(await answer.json()).toMatchObject({ code: "invitation_invalid" });
  });

  test("invites someone, who creates their account with the link @slow", async ({ page }) => {
    const { username } = await makeAccount();
    const dialog = page.getByRole("dialog");
    await button(page, "Invite").click();
    await field(dialog, "Username").fill(username);
    await button(dialog, "Make the link").click();
    await confirmPassword(page);
    const link = await field(dialog, "Link").inputValue();
    await button(dialog, "Close").click();
    await signOut(page);

    await page.goto(link);
    await button(page, "Start").click();
    await expect(field(page, "Username")).toHaveValue(username);
    await field(page, "New password").fill(PASSWORD);
    await fillProfile(page);
    await makeAndSaveKey(page, "Create account");
    await page.getByRole("link", { name: "Continue" }).click();
    await expectDashboard(page, username);
  });
});
