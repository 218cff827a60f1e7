import { Client } from "../test/support/client";
import { expect, test } from "./fixtures";
import { button, card, save } from "./steps";

test("every protected page tells of few codes, and of a key file that is not saved", async ({
  page,
  signedIn,
  site,
}) => {
  const notices = page.getByRole("link", { name: /^(Make new codes|Save it now)$/ });
  await page.goto("/account/devices");
  await expect(page.getByRole("heading", { name: "Devices" })).toBeVisible();
  await expect(notices).toHaveCount(0);

  await site.sql("DELETE FROM recovery_codes WHERE user_id = $1", signedIn.id);
  await site.sql(
    `INSERT INTO held_files (session_id, name, pem, expires_at)
    SELECT id, 'private_key', 'the key', now() + interval '1 day' FROM sessions WHERE user_id = $1`,
    signedIn.id,
  );
  await page.reload();
  await expect(notices).toHaveCount(2);
  await notices.first().click();
  const file = button(card(page, "Save your files"), "Save private_key.pem");
  expect(String(await save(page, file, "private_key.pem"))).toBe("the key");
  await page.reload();
  await expect(notices).toHaveText(["Make new codes"]);
});

test("the activity log shows failures that came with the key, in pages @slow", async ({
  page,
  signedIn,
  site,
}) => {
  for (let count = 0; count < 20; count++) await new Client(site.url).signIn(signedIn);
  await new Client(site.url).signIn({ ...signedIn, password: "a wrong guess" });
  await page.goto("/account/activity");
  const entries = page.getByRole("list", { name: "Activity" }).getByRole("listitem");
  await expect(entries.first()).toContainText(
    "Sign-in failed: wrong password, with the key “First key”",
  );
  await page.getByRole("link", { name: "Older" }).click();
  await expect(entries).toHaveText([/Signed in/, /Account created/]);
});
