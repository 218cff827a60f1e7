import { expect, test } from "@/e2e/fixtures";
import {
  button,
  card,
  checkAccessibility,
  expectDashboard,
  confirmPassword,
  field,
  refusal,
} from "@/e2e/steps";
import { signUp } from "@/test/support/client";

test("without the role there is no link, and the page says why it is closed", async ({
  page,
  signedIn,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 403/);
  await page.goto("/dashboard");
  await expectDashboard(page, signedIn.username);
  await expect(page.getByRole("link", { name: "Admin" })).toBeHidden();
  await page.goto("/admin");
  await expect(page.getByRole("heading", { name: "Not allowed" })).toBeVisible();
  await checkAccessibility(page);
});

test.describe("an administrator", () => {
  test.beforeEach(async ({ page, signedIn, site }) => {
    await site.sql("INSERT INTO role_grants VALUES ($1, 'admin')", signedIn.id);
    await page.goto("/dashboard");
    await page.getByRole("link", { name: "Admin" }).click();
  });

  test("finds a user, changes their roles, resets, disables and enables them", async ({
    page,
    site,
    signedIn,
  }) => {
    const { username, client } = await signUp(site.url);
    const [dialog, user] = [page.getByRole("dialog"), card(page, username)];
    const confirm = (label: string) =>
      button(user, label)
        .click()
        .then(() => button(dialog, label).click())
        .then(() => confirmPassword(page));
    await field(page, "Find a user").fill(username.toUpperCase());
    await button(page, "Find").click();
    await expect(page.locator("main h2:visible")).toHaveText([username]);

    await button(user, "Add a role").click();
    await field(dialog, "Role").fill("Chief Editor");
    await button(dialog, "Add a role").click();
    await expect(refusal(dialog)).toContainText("starts with a letter");
    await field(dialog, "Role").fill("editor");
    await button(dialog, "Add a role").click();
    await confirmPassword(page);
    await confirm("Remove “editor”");
    await expect(user).toContainText("RolesNone");

    await button(user, "Reset link").click();
    await button(dialog, "Make the link").click();
    await confirmPassword(page);
    const token = new URL(await field(dialog, "Link").inputValue()).hash.slice(1);
    expect(await (await client.postJson("/ecp/reset/check/", { token })).json()).toEqual({
      username,
    });
    await checkAccessibility(page);
    await button(dialog, "Close").click();

    await confirm("End sign-ins");
    await expect.poll(() => client.meStatus()).toBe(401);
    await confirm("Disable");
    await expect(user).toContainText("Disabled");
    await checkAccessibility(page);
    await confirm("Enable");
    await expect(user).not.toContainText("Disabled");

    await user.getByRole("link", { name: username }).click();
    await expect(card(page, "Keys")).toContainText("First keyUsable");
    await expect(card(page, "Activity")).toContainText("1 sign-in ended");
    await checkAccessibility(page);

    await page.getByRole("link", { name: "All users" }).click();
    await page.getByRole("link", { name: "Site activity" }).click();
    await field(page, "Actor").fill(signedIn.username);
    await field(page, "Kind").selectOption("Role given");
    await button(page, "Find").click();
    await expect(page.getByRole("list", { name: "Activity" }).getByRole("listitem")).toContainText([
      `${username}Role given: editorBy the administrator ${signedIn.username}`,
    ]);
    await checkAccessibility(page);
  });
});
