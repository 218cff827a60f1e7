import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "@playwright/test";
import { expect, test } from "@/e2e/fixtures";
import { addPasskey, askAuthenticator, plugInAuthenticator } from "@/e2e/passkey-steps";
import {
  button,
  card,
  checkAccessibility,
  confirmPassword,
  expectDashboard,
  field,
  refusal,
  signOut,
  submitLogin,
} from "@/e2e/steps";
import { PASSWORD } from "@/test/support/accounts";
import { Client } from "@/test/support/client";
import { startServer } from "@/test/support/server";

async function submitPassword(page: Page, username: string) {
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(PASSWORD);
  await button(page, "Sign in").click();
}

test("an account adds a synced passkey, turns its file off, and confirms a change with the passkey @slow", async ({
  page,
  signedIn,
  site,
}) => {
  await plugInAuthenticator(page, { defaultBackupEligibility: true, defaultBackupState: true });
  await addPasskey(page);
  await expect(card(page, "Phone")).toContainText(/Synced\s*Yes/);
  await checkAccessibility(page);

  await site.sql(
    "UPDATE sessions SET proved_at = '2020-01-01', passkey_proved_at = '2020-01-01' WHERE user_id = $1",
    signedIn.id,
  );
  await button(page, "Turn it off").click();
  await button(page.getByRole("dialog"), "Turn it off").click();
  await expect(page.getByText("your password and a passkey")).toBeVisible();
  await confirmPassword(page);
  await expect(card(page, "Sign-in by key file is off")).toBeVisible();

  await signOut(page);
  await expect(field(page, "Use a passkey")).toBeChecked();
  await field(page, "Use a key file").check();
  await submitLogin(page, signedIn.username, signedIn.key.encryptedPem);
  await expect(refusal(page)).toContainText("Use your passkey");
});

test("a second origin that relays the challenge fails, whichever host it names", async ({
  page,
  signedIn,
  site,
}) => {
  await plugInAuthenticator(page);
  await addPasskey(page);
  // Another port of localhost shares the RP ID, so the browser does let it use the passkey.
  const relay = http.createServer((_, answer) => answer.end("A look-alike"));
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const relayHost = `localhost:${(relay.address() as AddressInfo).port}`;

  async function signInFrom(origin: string, headers = {}) {
    const client = new Client(site.url);
    Object.assign(client.headers, headers);
    const { nonce, nonce_id } = await (await client.fetch("/ecp/challenge/")).json();
    await page.goto(origin);
    const { csrfToken } = await (await client.fetch("/api/auth/csrf")).json();
    const form = { csrfToken, username: signedIn.username, password: PASSWORD, nonce_id };
    const signed = await askAuthenticator(page, Buffer.from(nonce));
    const answer = await client.postJson("/api/auth/callback/credentials", { ...form, ...signed });
    return [
      new URL(answer.headers.get("location")!).searchParams.get("code"),
      await client.meStatus(),
    ];
  }
  try {
    const refused = ["invalid_signature", 401];
    expect(await signInFrom(`http://${relayHost}`)).toEqual(refused);
    expect(await signInFrom(`http://${relayHost}`, { "x-forwarded-host": relayHost })).toEqual(
      refused,
    );
    expect(await signInFrom(site.url)).toEqual([null, 200]);
  } finally {
    relay.close().closeAllConnections();
  }
});

test("a site that requires passkeys trades the file for the first one @slow", async ({
  page,
  user,
  site,
}) => {
  const strict = await startServer({
    databaseUrl: site.databaseUrl,
    env: { ECP_PASSKEY: "require" },
  });
  try {
    await plugInAuthenticator(page);
    await page.goto(`${strict.url}/login`);
    await expect(field(page, "Use a passkey")).toBeChecked();
    await field(page, "Use a key file").check();
    await submitLogin(page, user.username, user.key.encryptedPem);
    await expect(refusal(page)).toContainText("has none yet");
    await button(page, "Sign in").click();
    await expectDashboard(page, user.username);
    await page.goto(`${strict.url}/account`);
    await expect(card(page, "Your passkey")).toBeVisible();
  } finally {
    await page.close();
    await strict.stop();
  }
});

test("its code loads only when asked for, and each dead end has a sentence and a way on @slow", async ({
  page,
  site,
}) => {
  let isLoaded = false;
  await page.route("**/_next/static/**/*.js", async (route) => {
    const response = await route.fetch();
    isLoaded ||= (await response.text()).includes("ERROR_CEREMONY_ABORTED");
    await route.fulfill({ response });
  });
  await plugInAuthenticator(page);
  await page.goto("/login");
  await field(page, "Use a passkey").check();
  expect(isLoaded).toBe(false);
  await submitPassword(page, "nobody");
  await expect(refusal(page)).toContainText(/cancelled or found none.*use a key file/);
  await expect(field(page, "Password")).toHaveValue(PASSWORD);
  expect(isLoaded).toBe(true);
  await page.unrouteAll({ behavior: "wait" });

  await page.evaluate(() => Object.assign(window, { PublicKeyCredential: undefined }));
  await button(page, "Sign in").click();
  await expect(refusal(page)).toContainText(/does not support passkeys.*key file/);

  await page.goto(`${site.url.replace("localhost", "127.0.0.1")}/login`);
  await field(page, "Use a passkey").check();
  await submitPassword(page, "nobody");
  await expect(refusal(page)).toContainText(/such as 127.0.0.1. Open this site at localhost:\d+/);
});
