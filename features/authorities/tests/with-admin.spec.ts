import { expect, test } from "@/e2e/fixtures";
import { button, card, checkAccessibility, confirmPassword } from "@/e2e/steps";
import { signUp } from "@/test/support/client";
import { runEcp } from "@/test/support/run-ecp";

test("whoever makes a reset link for a revoked holder is warned @slow", async ({
  page,
  signedIn,
  site,
}) => {
  const { id, username } = await signUp(site.url);
  await site.sql("INSERT INTO verified_identities VALUES ('staff', $1, $2)", username, id);
  await site.sql(
    `INSERT INTO issued_keys (key_id, authority, identifier, holder, chain, links, standing, check_at)
    SELECT id, 'staff', $1, $1, '', '[]', 'revoked', now() FROM keys WHERE user_id = $2`,
    username,
    id,
  );
  const warning = "staff has revoked this user's latest certificate";
  expect(await runEcp(site.databaseUrl, "users", "reset", username)).toContain(warning);

  await site.sql("INSERT INTO role_grants VALUES ($1, 'admin')", signedIn.id);
  await page.goto(`/admin?name=${username}`);
  await button(card(page, username), "Reset link").click();
  await button(page, "Make the link").click();
  await confirmPassword(page);
  await expect(page.getByRole("dialog")).toContainText(warning);
  await checkAccessibility(page);
});
