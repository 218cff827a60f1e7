import { expect, test } from "@/e2e/fixtures";
import { button, expectDashboard, field, fillKey, makeAndSaveKey, refusal } from "@/e2e/steps";
import { runEcp } from "@/test/support/run-ecp";

test("a breached password costs a reset neither its link nor the saved key", async ({
  page,
  user,
  site,
  expectedErrors,
}) => {
  const link = (
    await runEcp(site.databaseUrl, "users", "reset", user.username, "--origin", site.url)
  ).split("\n")[1]!;
  await page.goto(link);
  await button(page, "Start").click();
  await expect(field(page, "Username")).toHaveValue(user.username);

  // Only the server knows that this one is breached, so the key is saved by then, and must last.
  expectedErrors.push(/status of 400/);
  await field(page, "New password").fill("sunshine2");
  const { key } = await makeAndSaveKey(page, "Reset my account");
  await expect(refusal(page)).toContainText("data breach");
  await button(page, "Back to the details").click();
  await field(page, "New password").fill("some new words");
  await button(page, "Continue").click();
  await fillKey(page, key);
  await button(page, "Reset my account").click();
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, user.username);
});
