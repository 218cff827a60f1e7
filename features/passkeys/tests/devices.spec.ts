// What a user's devices hold, as passkeys come and go.
import type { Page } from "@playwright/test";
import { expect, test, type Site } from "@/e2e/fixtures";
import { endsWith, loseAnswer } from "@/e2e/lose-answer";
import { addPasskey, plugInAuthenticator, startPasskey } from "@/e2e/passkey-steps";
import { button, card, confirmPassword, field, fillKey, refusal } from "@/e2e/steps";
import { startRegistration } from "@/e2e/steps";
import { makeAccount, PASSWORD } from "@/test/support/accounts";

const question = (page: Page) => page.getByRole("dialog", { name: "Confirm that it is you" });

const makeStale = (site: Site, userId: string) =>
  site.sql(
    "UPDATE sessions SET proved_at = '2020-01-01', passkey_proved_at = '2020-01-01' WHERE user_id = $1",
    userId,
  );

test("the proof comes before a first passkey is made, and by file alone @slow", async ({
  page,
  signedIn,
  site,
}) => {
  const credentials = await plugInAuthenticator(page);
  await page.addInitScript(() => localStorage.setItem("ecp-key-kind", "passkey"));
  await makeStale(site, signedIn.id);
  await startPasskey(page, "Phone");

  await fillKey(question(page), signedIn.key.encryptedPem);
  await expect(field(question(page), "Use a passkey")).toHaveCount(0);
  expect(await credentials()).toEqual([]);
  await confirmPassword(page);
  await expect(card(page, "Phone")).toContainText("Passkey");
  expect(await credentials()).toHaveLength(1);
});

test("fresh proof offers the kinds that the account can use @slow", async ({
  page,
  signedIn,
  site,
}) => {
  const kinds = async () => (await page.request.get("/ecp/account/kinds/")).json();
  await plugInAuthenticator(page);
  expect(await kinds()).toEqual({ confirm: ["file"], sign: ["file"] });
  await addPasskey(page);
  expect(await kinds()).toEqual({ confirm: ["file", "passkey"], sign: ["file", "passkey"] });
  await site.sql("UPDATE users SET is_passkey_only = true WHERE id = $1", signedIn.id);
  expect(await kinds()).toEqual({ confirm: ["passkey"], sign: ["file", "passkey"] });

  await makeStale(site, signedIn.id);
  await page.goto("/account/devices");
  await site.sql(
    `INSERT INTO sessions (token_hash, user_id, key_id, address, user_agent, created_at, last_seen_at, proved_at)
     SELECT md5(token_hash), user_id, key_id, '', '', created_at, last_seen_at, proved_at FROM sessions WHERE user_id = $1`,
    signedIn.id,
  );
  await page.reload();
  await button(page, "End all others").click();
  await button(page.getByRole("dialog"), "End all others").click();
  await expect(field(question(page), "Use a passkey")).toBeChecked();
  await expect(field(question(page), "Use a key file")).toHaveCount(0);
});

test("a spare goes to another device, under the handle of the first @slow", async ({ page }) => {
  const onFirst = await plugInAuthenticator(page);
  await startRegistration(page, "spare_sam");
  await field(page, "Use a passkey").check();
  await button(page, "Create account").click();
  await expect(page.getByRole("list", { name: "Recovery codes" })).toBeVisible();
  const [first] = await onFirst();

  await startPasskey(page, "Spare");
  await confirmPassword(page);
  await expect(refusal(page)).toContainText("already has a passkey for your account");
  expect((await onFirst()).map((it) => it.credentialId)).toEqual([first!.credentialId]);

  await onFirst.unplug();
  const onSecond = await plugInAuthenticator(page, { transport: "usb" });
  await button(page, "Add this key").click();
  await field(question(page), "Password").fill(PASSWORD);
  await button(question(page), "Confirm").click();
  await expect(card(page, "Spare")).toContainText("Passkey");
  expect((await onSecond()).map((it) => it.userHandle)).toEqual([first!.userHandle]);
});

test("a revoked passkey leaves the device, wherever it was revoked @slow", async ({
  page,
  signedIn,
  site,
}) => {
  const credentials = await plugInAuthenticator(page);
  await addPasskey(page);
  await site.sql(
    "UPDATE keys SET revoked_at = now() WHERE user_id = $1 AND credential_id IS NOT NULL",
    signedIn.id,
  );
  expect(await credentials()).toHaveLength(1);
  await page.goto("/dashboard");
  await expect.poll(credentials).toEqual([]);

  // Here the sign-in ends with the passkey, so no later page could tell the device.
  await addPasskey(page);
  await site.sql("UPDATE sessions SET key_id = passkey_id WHERE user_id = $1", signedIn.id);
  expect(await credentials()).toHaveLength(1);
  await button(card(page, "Phone"), "Revoke").click();
  await button(page.getByRole("dialog"), "Revoke").click();
  await confirmPassword(page);
  await expect.poll(credentials).toEqual([]);
});

test("with files off the Keys page says so, and a deleted account's passkey leaves the device @slow", async ({
  page,
  signedIn,
  site,
}) => {
  const credentials = await plugInAuthenticator(page);
  await addPasskey(page);
  await site.sql("UPDATE users SET is_passkey_only = true WHERE id = $1", signedIn.id);
  await page.reload();
  await expect(page.getByText("Only your passkeys sign you in")).toBeVisible();

  await page.goto("/account");
  await button(page, "Delete account").click();
  await field(page, "Type your username").fill(signedIn.username);
  await button(page.getByRole("dialog"), "Delete account").click();
  await confirmPassword(page);
  await expect(page).toHaveURL(/deleted/);
  expect(await credentials()).toEqual([]);
});

test("a registration by passkey whose answer is lost carries on with that passkey @slow", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_FAILED/);
  const credentials = await plugInAuthenticator(page);
  await startRegistration(page, (await makeAccount()).username);
  await field(page, "Use a passkey").check();
  await loseAnswer(page, endsWith("/ecp/register/"));
  await button(page, "Create account").click();
  await expect(page.getByRole("list", { name: "Recovery codes" })).toBeVisible();
  expect(await credentials()).toHaveLength(1);
});
