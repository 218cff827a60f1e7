import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "@/e2e/fixtures";
import {
  button,
  choose,
  expectDashboard,
  field,
  fillKey,
  recordRequests,
  refusal,
  save,
  signOut,
  submitLogin,
  type Content,
} from "@/e2e/steps";
import { fixture } from "@/lib/keys/fixtures/samples";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";
import { Client } from "@/test/support/client";

const NEW_PASSPHRASE = "ключ-фраза 🔑 two";

function openssl(content: Content, ...args: string[]) {
  const file = test.info().outputPath("input");
  writeFileSync(file, content);
  return execFileSync("openssl", [...args, "-in", file]);
}

for (const [tool, leftOut] of Object.entries({
  "Change the passphrase": "1 other private key and 1 further entry",
  "Save as a .p12": "1 other private key, 1 other certificate and 1 further entry",
})) {
  test(`“${tool}” says what it leaves out of a keystore @slow`, async ({ page }) => {
    await page.goto("/key-tools");
    await expect(button(page, "Save the new file")).toBeEnabled();
    await field(page, tool).check();
    await fillKey(page, Buffer.from(fixture("keytool-ec-rsa-and-secret.p12")), "pass phrase");
    await field(page, "New passphrase").fill(NEW_PASSPHRASE);
    await field(page, "Repeat it").fill(NEW_PASSPHRASE);
    await button(page, "Save the new file").click();
    const notice = page.locator("form").getByRole("status");
    await expect(notice).toContainText(new RegExp(`${leftOut}.*Keep the old file`));
    await expect(notice).not.toContainText("delete");
  });
}

test("a weak file leads to the key tools, whose files OpenSSL opens and the site accepts @slow", async ({
  page,
  user,
}) => {
  await page.goto("/login");
  await field(page, "Remember this file on this device").check();
  await submitLogin(page, user.username, user.key.encryptedPem);
  await page.getByRole("link", { name: "Give it a new passphrase" }).click();
  await expect(page.getByRole("heading", { name: "Key tools" })).toBeVisible();
  const requests = recordRequests(page);
  const run = async (fileName: string) => {
    await fillKey(page, user.key.encryptedPem);
    await field(page, "New passphrase").fill(NEW_PASSPHRASE);
    await field(page, "Repeat it").fill(NEW_PASSPHRASE);
    return save(page, button(page, "Save the new file"), fileName);
  };

  const pem = await run("private_key.pem");
  expect(String(openssl(pem, "pkey", "-passin", `pass:${NEW_PASSPHRASE}`))).toBe(user.key.pem);
  const remembered = () =>
    page.evaluate(() => atob(JSON.parse(Object.values(localStorage)[0]).base64));
  await expect.poll(remembered).toBe(String(pem));
  await expect(page.getByText("Saved as private_key.pem")).toBeVisible();
  await field(page, "Save as a .p12").check();
  await choose(page, "Certificate (optional)", user.key.certificate, "certificate.pem");
  const p12 = await run("key.p12");
  await expect(page.getByText("Saved as key.p12")).toBeVisible();
  await expect(field(page, "Save as a .p12")).toBeChecked();
  const opened = String(openssl(p12, "pkcs12", "-nodes", "-passin", `pass:${NEW_PASSPHRASE}`));
  expect(opened).toContain(user.key.pem);
  expect(opened).toContain(user.key.certificate);
  expect(
    requests.filter((it) => !/_next\/static|[?&]_rsc=|\/icon/.test(it.split("\n")[0]!)),
  ).toEqual([]);

  await page.goto("/dashboard");
  await signOut(page);
  await submitLogin(page, user.username, p12, { passphrase: NEW_PASSPHRASE });
  await expectDashboard(page, user.username);
  await expect(page.getByText("weakly protected")).toBeHidden();
});

test("a passphrase that is also the password is pointed out, and the tools refuse one @slow", async ({
  page,
  site,
}) => {
  const account = { ...(await makeAccount()), password: PASSPHRASE };
  await new Client(site.url).register(account);
  await page.goto("/login");
  await submitLogin(page, account.username, account.key.encryptedPem, account);
  await expect(page.getByText("is also your password")).toBeVisible();

  await page.getByRole("link", { name: "Give it a new passphrase" }).click();
  await fillKey(page, account.key.encryptedPem);
  for (const label of ["New passphrase", "Repeat it", "Your account's password (optional)"]) {
    await field(page, label).fill(PASSPHRASE);
  }
  await button(page, "Save the new file").click();
  await expect(refusal(page)).toContainText("must differ from the password");
});
