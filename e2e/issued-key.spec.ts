import type { Page } from "@playwright/test";
import { openssl } from "../lib/keys/fixtures/openssl";
import { makeAccount, PASSPHRASE } from "../test/support/accounts";
import { expect, test } from "./fixtures";
import {
  button,
  choose,
  type Content,
  expectDashboard,
  field,
  fillKey,
  recordRequests,
  signOut,
  startRegistration,
  submitLogin,
} from "./steps";

const caKey = openssl("genrsa 2048");
const ca = openssl("req -x509 -key caKey -subj /CN=Authority", { caKey });
const issue = (request: Content) =>
  openssl("x509 -req -in request -CA ca -CAkey caKey", { request, ca, caKey });

async function registerAndSignIn(
  page: Page,
  username: string,
  key: Content,
  certificate?: Content,
) {
  await startRegistration(page, username);
  await expect(button(page, "Continue")).toBeEnabled();
  await field(page, "I already have a key").check();
  await fillKey(page, key);
  if (certificate) await choose(page, "Certificate (optional)", certificate, "issued.cer");
  await button(page, "Create account").click();
  await page.getByRole("link", { name: "Continue" }).click();
  await expectDashboard(page, username);
  await signOut(page);
  await submitLogin(page, username, key);
  await expectDashboard(page, username);
}

test("an RSA .p12 enrols with its issuer, and signs in", async ({ page }) => {
  const { username } = await makeAccount();
  const key = openssl("genrsa 2048");
  const leaf = issue(openssl(`req -new -key key -subj /CN=${username}`, { key }));
  const stranger = (await makeAccount()).key.certificate;
  const files = { key, leaf, others: stranger + ca, PASSPHRASE };
  const p12 = openssl(
    "pkcs12 -export -inkey key -in leaf -certfile others -passout file:PASSPHRASE",
    files,
  );
  const requests = recordRequests(page);
  await registerAndSignIn(page, username, p12);
  expect(requests.join()).toContain(JSON.stringify(`${leaf}${ca}`));
});

test("an RSA key with no certificate gets one from the page @slow", async ({ page }) => {
  await registerAndSignIn(
    page,
    (await makeAccount()).username,
    openssl("genrsa -traditional 3072"),
  );
});
