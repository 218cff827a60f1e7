import { spawnSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { expect, test } from "@/e2e/fixtures";
import {
  button,
  checkAccessibility,
  choose,
  type Content,
  expectDashboard,
  field,
  fillKey,
  recordRequests,
  refusal,
  save,
  signOut,
  startRegistration,
  submitLogin,
} from "@/e2e/steps";
import { openssl } from "@/lib/keys/fixtures/openssl";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";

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

test("a user requests a certificate, sends nothing, and enrols with the answer @slow", async ({
  page,
}) => {
  const { username } = await makeAccount();
  await page.goto("/key-tools");
  await expect(button(page, "Save the new file")).toBeEnabled();
  const requests = recordRequests(page);
  await field(page, "Request a certificate").check();
  await field(page, "Name").fill(username);
  await field(page, "E-mail address (optional)").fill("ann@example.com");
  await field(page, "Country (optional)").fill("Spain");
  await field(page, "New passphrase").fill(PASSPHRASE);
  await field(page, "Repeat it").fill(PASSPHRASE);
  await button(page, "Make the key and request").click();
  await expect(refusal(page)).toContainText("two-letter code");
  await checkAccessibility(page);
  await field(page, "Country (optional)").fill("es");
  await button(page, "Make the key and request").click();
  const key = await save(page, button(page, "Save private_key.pem"), "private_key.pem");
  const request = await save(page, button(page, "Save request.csr"), "request.csr");
  await checkAccessibility(page);

  expect(`${key}`).toContain("BEGIN ENCRYPTED PRIVATE KEY");
  // OpenSSL 3.0 exits with 0 whatever it finds.
  const { stdout, stderr } = spawnSync("openssl", ["req", "-verify", "-noout", "-subject"], {
    input: request,
  });
  expect(`${stdout}${stderr}`).toContain("verify OK");
  expect(`${stdout}`.replaceAll(" ", "")).toContain(
    `C=ES,CN=${username},emailAddress=ann@example.com`,
  );
  expect(
    requests.filter((sent) => /content-length/i.test(sent) || sent.includes(username)),
  ).toEqual([]);

  await registerAndSignIn(page, username, key, issue(request));
});
