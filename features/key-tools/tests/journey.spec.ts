import { expect, test } from "@/e2e/fixtures";
import { button, expectDashboard, field, fillKey, save, submitLogin } from "@/e2e/steps";

test("a user gives their key file a new passphrase, and signs in with it", async ({
  page,
  user,
}) => {
  const passphrase = "some other long words";
  await page.goto("/key-tools");
  await expect(button(page, "Save the new file")).toBeEnabled();
  await fillKey(page, user.key.encryptedPem);
  await field(page, "New passphrase").fill(passphrase);
  await field(page, "Repeat it").fill(passphrase);
  const file = await save(page, button(page, "Save the new file"), "private_key.pem");

  await page.goto("/login");
  await submitLogin(page, user.username, file, { passphrase });
  await expectDashboard(page, user.username);
});
