import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { fixture } from "../lib/keys/fixtures/samples";
import { makeAccount, makeKey, PASSPHRASE, type TestKey } from "../test/support/accounts";
import { expect, test } from "./fixtures";
import {
  button,
  card,
  choose,
  expectDashboard,
  field,
  fillKey,
  makeAndSaveKey,
  recordRequests,
  refusal,
  save,
  signOut,
  startRegistration,
  submitLogin,
  type Content,
} from "./steps";

function openssl(content: Content, ...args: string[]) {
  const file = test.info().outputPath("input");
  writeFileSync(file, content);
  return execFileSync("openssl", [...args, "-in", file]);
}

const toPkcs12 = (key: TestKey, ...args: string[]) =>
  openssl(
    key.pem + key.certificate,
    "pkcs12",
    "-export",
    "-passout",
    `pass:${PASSPHRASE}`,
    ...args,
  );

async function registerOwn(page: Page, username: string, key: Content, certificate?: Content) {
  await startRegistration(page, username);
  await expect(button(page, "Continue")).toBeEnabled();
  await field(page, "I already have a key").check();
  await fillKey(page, key);
  if (certificate) await choose(page, "Certificate (optional)", certificate, "certificate.pem");
  await button(page, "Create account").click();
}

async function finish(page: Page, username: string) {
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, username);
  await page.goto("/account");
  return String(
    await save(page, page.getByRole("link", { name: "Download certificate" }), "certificate.pem"),
  );
}

test("after a database reset, a user returns with the two files that they saved @slow", async ({
  page,
  site,
}) => {
  const { username } = await makeAccount();
  await startRegistration(page, username);
  const { key, certificate } = await makeAndSaveKey(page, "Create account");
  await finish(page, username);

  await site.sql("TRUNCATE users CASCADE");
  await registerOwn(page, username, key, certificate);
  expect(await finish(page, username)).toBe(String(certificate));
  await signOut(page);
  await submitLogin(page, username, key);
  await expectDashboard(page, username);
});

for (const [kind, files] of Object.entries<(key: TestKey) => [Content, Content?]>({
  "a .p12": (key) => [toPkcs12(key)],
  "a legacy .p12, chosen in both fields": (key) => [
    toPkcs12(key, "-legacy"),
    toPkcs12(key, "-legacy"),
  ],
  "a combined PEM, chosen as the certificate too": (key) => [
    key.encryptedPem,
    key.pem + key.certificate,
  ],
})) {
  test(`from ${kind}, only the certificate is sent`, async ({ page }) => {
    const { username } = await makeAccount();
    const key = await makeKey(username, { curve: "P-384" });
    const requests = recordRequests(page);
    await registerOwn(page, username, ...files(key));
    expect(await finish(page, username)).toBe(key.certificate);
    const body = requests.find((it) => it.includes("/ecp/register/\n"))!.split("\n")[2]!;
    expect(JSON.parse(body).certificate).toBe(key.certificate);
  });
}

test("for a key alone, the browser makes the certificate", async ({ page }) => {
  const { username, key } = await makeAccount();
  await registerOwn(page, username, key.encryptedPem);
  const certificate = await finish(page, username);
  const printed = String(openssl(certificate, "x509", "-noout", "-fingerprint", "-sha256"));
  await expect(card(page, "Your certificate")).toContainText(
    `Certificate fingerprint${printed.trim().split("=")[1]}Key fingerprint${key.fingerprint}`,
  );
});

test("a certificate with only an e-mail address enrols, under a name with an apostrophe @slow", async ({
  page,
}) => {
  const { username, key } = await makeAccount("niamh.o'dunne@example.com");
  const file = test.info().outputPath("key.pem");
  writeFileSync(file, key.pem);
  const altName = `subjectAltName=critical,email:"${username}"`;
  const args = ["req", "-x509", "-key", file, "-subj", "/", "-addext", altName];
  await registerOwn(page, username, key.encryptedPem, execFileSync("openssl", args));
  await finish(page, username);
  await expect(card(page, "Your certificate")).toContainText(`Other names${username}`);
  await signOut(page);
  await submitLogin(page, "Niamh.O’Dunne@example.com", key.encryptedPem);
  await expectDashboard(page, username);
});

test("the page asks for the second password of a keystore's key @slow", async ({ page }) => {
  const { username } = await makeAccount();
  await startRegistration(page, username);
  await expect(button(page, "Continue")).toBeEnabled();
  await field(page, "I already have a key").check();
  await field(page, "Make a new certificate instead").check();
  await fillKey(page, Buffer.from(fixture("two-passwords.p12")), "store passphrase");
  await expect(field(page, "Second password")).toBeHidden();
  await button(page, "Create account").click();
  await expect(refusal(page)).toContainText("has a second password");
  await expect(field(page, "Second password")).toBeFocused();
  await field(page, "Second password").fill("a wrong guess");
  await button(page, "Create account").click();
  await expect(refusal(page)).toContainText("second password does not open");
  await field(page, "Second password").fill("corpus passphrase");
  await button(page, "Create account").click();
  await finish(page, username);
});

test("a certificate with another name is refused, and the page can make a new one @slow", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const { username } = await makeAccount();
  await registerOwn(page, username, toPkcs12(await makeKey("old_name")));
  await expect(refusal(page)).toContainText('(CN) is "old_name"');
  await field(page, "Make a new certificate instead").check();
  await button(page, "Create account").click();
  await finish(page, username);
});

test("replacing the certificate takes its key, and the old key stops working", async ({
  page,
  signedIn,
}) => {
  const key = await makeKey(signedIn.username);
  await page.goto("/account");
  await button(page, "Replace certificate").click();
  const dialog = page.getByRole("dialog");
  await choose(dialog, "Certificate (optional)", key.certificate, "certificate.pem");
  await fillKey(dialog, signedIn.key.encryptedPem);
  await button(dialog, "Replace certificate").click();
  await expect(refusal(dialog)).toContainText(/key/);

  await fillKey(dialog, key.encryptedPem);
  await button(dialog, "Replace certificate").click();
  await expect(card(page, "Your certificate")).toContainText(key.fingerprint);
  expect(await signedIn.client.signIn(signedIn)).toBe("invalid_signature");
});

test("the page answers while a slow file opens @slow", async ({ page, user }) => {
  const slow = openssl(
    user.key.pem,
    "pkcs8",
    "-topk8",
    "-v1",
    "PBE-SHA1-3DES",
    "-iter",
    "500000",
    "-passout",
    `pass:${PASSPHRASE}`,
  );
  await page.goto("/login");
  await submitLogin(page, user.username, slow);
  // This derivation runs as JavaScript. On the page's own thread, these steps would follow its end.
  await button(page, "Show passphrase").click();
  await expect(field(page, "Passphrase")).toHaveAttribute("type", "text");
  await expect(button(page, "Opening your key…")).toBeVisible();
  await page.waitForURL("/dashboard");
});
