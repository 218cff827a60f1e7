import { PASSWORD } from "../test/support/accounts";
import { runEcp } from "../test/support/run-ecp";
import { expect, test } from "./fixtures";
import {
  button,
  card,
  confirmPassword,
  expectDashboard,
  field,
  fillKey,
  makeAndSaveKey,
  openAccountPage,
  refusal,
  signOut,
  startRegistration,
  submitLogin,
} from "./steps";

test("a user registers, signs out, and signs in to the page that they asked for", async ({
  page,
}) => {
  await startRegistration(page, "newcomer_1");
  const { key } = await makeAndSaveKey(page, "Create account");
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, "newcomer_1");
  await signOut(page);

  await page.goto("/account/keys");
  await submitLogin(page, "newcomer_1", key, { password: "a wrong guess" });
  await expect(refusal(page)).toContainText("password is wrong");
  await submitLogin(page, "newcomer_1", key);
  await expect(card(page, "First key")).toContainText("This sign-in");
});

test("password and code replace a lost key, and a typo costs neither code nor file", async ({
  page,
  user,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  await page.goto("/recover");
  await field(page, "Username").fill(user.username);
  await field(page, "Recovery code").fill(user.codes[0]!.toLowerCase().replaceAll("-", " "));
  await field(page, "Password").fill("a wrong guess");
  const { key } = await makeAndSaveKey(page, "Replace my keys");
  await expect(refusal(page)).toContainText("do not match an account");

  await button(page, "Back to the details").click();
  await field(page, "Password").fill(PASSWORD);
  await button(page, "Continue").click();
  await fillKey(page, key);
  await button(page, "Replace my keys").click();
  await expect(card(page, "Recovered key")).toBeVisible();
  expect([await user.client.meStatus(), await user.client.signIn(user)]).toEqual([
    401,
    "invalid_signature",
  ]);

  await signOut(page);
  await submitLogin(page, user.username, key);
  await expectDashboard(page, user.username);
});

test("renewed codes replace the old, and with the key one sets a new password", async ({
  page,
  signedIn,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  await page.goto("/account/recovery");
  await button(card(page, "10 unused codes"), "Make new codes").click();
  await button(page.getByRole("dialog"), "Make new codes").click();
  await field(page, "Password").fill("a wrong guess");
  await button(page, "Confirm").click();
  await expect(page.getByText("That password is wrong.")).toBeVisible();
  await confirmPassword(page);
  const code = await page
    .getByRole("list", { name: "Recovery codes" })
    .getByRole("listitem")
    .first()
    .innerText();
  await signOut(page);

  await page.getByRole("link", { name: "Recover your account" }).click();
  await field(page, "Recovery code").fill(signedIn.codes[0]!);
  await field(page, "Username").fill(signedIn.username);
  await field(page, "I forgot my password").check();
  await expect(field(page, "Recovery code")).toHaveValue(signedIn.codes[0]!);
  await fillKey(page, signedIn.key.encryptedPem);
  await field(page, "New password").fill("some new words");
  await button(page, "Set the new password").click();
  await expect(refusal(page)).toContainText("do not match an account");

  await field(page, "Recovery code").fill(code);
  await button(page, "Set the new password").click();
  await expectDashboard(page, signedIn.username);
  expect(await signedIn.client.signIn({ ...signedIn, password: "some new words" })).toBe("ok");
  await openAccountPage(page, "Recovery");
  await expect(card(page, "9 unused codes")).toBeVisible();
});

test("an operator's link enrols someone who lost everything, once", async ({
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

  await field(page, "New password").fill("some new words");
  await makeAndSaveKey(page, "Reset my account");
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, user.username);

  expectedErrors.push(/status of 400/);
  await page.goto(link);
  await button(page, "Start").click();
  await expect(refusal(page)).toContainText("already used");
});
