import { execFileSync } from "node:child_process";
import { createPrivateKey, verify, X509Certificate } from "node:crypto";
import { makeAccount, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { startServer } from "../test/support/server";
import { expect, test } from "./fixtures";
import {
  button,
  checkAccessibility,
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
} from "./steps";

const openssl = (input: Buffer, ...args: string[]) =>
  execFileSync("openssl", args, { input, encoding: "utf8" });

test("a user registers, signs out and signs in, and no request holds the key or the passphrase", async ({
  page,
  site,
}) => {
  const requests = recordRequests(page);
  await startRegistration(page, "Олена+1");
  const { key, certificate } = await makeAndSaveKey(page, "Create account");
  const codes = await save(page, button(page, "Save recovery_codes.txt"), "recovery_codes.txt");
  expect(String(codes).match(/^(\w{4}-){5}\w{4}$/gm)).toHaveLength(10);
  await checkAccessibility(page);
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, "Олена+1");
  await signOut(page);
  await submitLogin(page, "олена+1", key);
  await expectDashboard(page, "Олена+1");
  await expect(page.getByText("weakly protected")).toBeHidden();

  const plainKey = openssl(key, "pkey", "-passin", `pass:${PASSPHRASE}`);
  const scalar = Buffer.from(createPrivateKey(plainKey).export({ format: "jwk" }).d!, "base64url");
  const secrets = [
    ...[PASSPHRASE, encodeURIComponent(PASSPHRASE), PASSPHRASE.replaceAll(" ", "+"), "PRIVATE KEY"],
    ...(["hex", "base64", "base64url"] as const).map((encoding) => scalar.toString(encoding)),
    ...[String(key), plainKey].map((pem) => pem.split("\n")[2]!),
  ];
  expect(requests.filter((it) => it.includes(PASSWORD))).toHaveLength(3);
  expect(secrets.filter((secret) => requests.join().includes(secret))).toEqual([]);
  expect(requests.filter((it) => !it.startsWith(site.url))).toEqual([]);

  expect(openssl(key, "asn1parse")).toMatch(/PBES2.*PBKDF2.*:0927C0.*hmacWithSHA256.*aes-256-cbc/s);
  expect(openssl(certificate, "x509", "-text", "-nameopt", "utf8")).toMatch(
    /Subject: CN="?Олена\+1.*prime256v1.*Digital Signature/s,
  );
  const { nonce_id, signature } = JSON.parse(
    requests.findLast((it) => it.includes("/callback/"))!.split("\n")[2]!,
  );
  const [nonce] = await site.sql("SELECT value FROM nonces WHERE id = $1", nonce_id);
  const { publicKey } = new X509Certificate(certificate);
  expect(
    verify("sha256", Buffer.from(String(nonce!.value)), publicKey, Buffer.from(signature, "hex")),
  ).toBe(true);
});

test("what can be refused is refused before a key is made, and nothing typed is lost", async ({
  page,
  user,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 40[09]/);
  await startRegistration(page, "newcomer");
  for (const [username, password, passphrase, message, focused] of [
    [user.username, PASSWORD, PASSPHRASE, "username is taken", "Username"],
    ["two words", PASSWORD, PASSPHRASE, "letters, digits", "Username"],
    ["newcomer", "password1", PASSPHRASE, "password is too common", "Password"],
    ["newcomer", PASSWORD, "iloveyou", "passphrase is too common", "New passphrase"],
    ["newcomer", PASSWORD, PASSWORD, "must differ from the password", "New passphrase"],
  ] as const) {
    await field(page, "Username").fill(username);
    await field(page, "Password").fill(password);
    await field(page, "New passphrase").fill(passphrase);
    await button(page, "Continue").click();
    await expect(refusal(page)).toContainText(message);
    await expect(field(page, focused)).toBeFocused();
    await expect(field(page, "Password")).toHaveValue(password);
  }
  await checkAccessibility(page);
});

test("no account exists until the saved file is opened again, and going back keeps that file", async ({
  page,
  site,
}) => {
  const { username, key: other } = await makeAccount();
  await startRegistration(page, `${username}_typo`);
  await field(page, "New passphrase").fill(PASSPHRASE);
  await button(page, "Continue").click();
  const key = await save(page, button(page, "Save private_key.pem"), "private_key.pem");
  await fillKey(page, other.encryptedPem);
  await button(page, "Create account").click();
  await expect(refusal(page)).toContainText("That is another key");
  expect(await site.sql("SELECT FROM users WHERE username LIKE $1", `${username}%`)).toEqual([]);

  await button(page, "Back to the details").click();
  await expect(field(page, "Username")).toBeFocused();
  await field(page, "Username").fill(username);
  await button(page, "Continue").click();
  await fillKey(page, key);
  await button(page, "Create account").click();
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, username);
});

test("a wrong clock on the user's computer does not reach the certificate @slow", async ({
  page,
}) => {
  await page.clock.setSystemTime("2001-01-01");
  await startRegistration(page, (await makeAccount()).username);
  const { validFrom, validTo } = new X509Certificate(
    (await makeAndSaveKey(page, "Create account")).certificate,
  );
  const codes = page.getByRole("list", { name: "Recovery codes" });
  await expect(codes).toBeVisible();
  await expect(codes).toHaveAttribute("translate", "no");
  expect(Date.parse(validFrom)).toBeLessThan(Date.now() - 4 * 60_000);
  expect((Date.parse(validTo) - Date.now()) / 86_400_000).toBeCloseTo(365, 1);
});

test("with ECP_KEY_GENERATION=server, the server makes the files and the account's page keeps the rest @slow", async ({
  page,
  site,
}) => {
  const server = await startServer({
    databaseUrl: site.databaseUrl,
    env: { ECP_KEY_GENERATION: "server" },
  });
  try {
    await page.goto(`${server.url}/register`);
    await field(page, "Username").fill("server_made");
    await field(page, "Password").fill(PASSWORD);
    await field(page, "New passphrase").fill(PASSPHRASE);
    await button(page, "Create account").click();
    await expect(button(page, "Save your key to continue")).toBeDisabled();
    const key = await save(page, button(page, "Save private_key.pem"), "private_key.pem");
    await page.getByRole("link", { name: "Continue" }).click();
    await expectDashboard(page, "server_made");
    await page.goto(`${server.url}/account`);
    await expect(button(page, "Save private_key.pem")).toBeHidden();
    await save(page, button(page, "Save certificate.pem"), "certificate.pem");
    await signOut(page);
    await submitLogin(page, "server_made", key);
    await expectDashboard(page, "server_made");
  } finally {
    await page.close();
    await server.stop();
  }
});
