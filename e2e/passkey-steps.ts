import { expect, type Page } from "@playwright/test";
import { button, card, confirmPassword, field } from "./steps";

/** Chromium's virtual authenticator. Gives a function that lists its passkeys. */
export async function plugInAuthenticator(page: Page, options = {}) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  const { authenticatorId } = await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
      ...options,
    },
  });
  return async () =>
    (await devtools.send("WebAuthn.getCredentials", { authenticatorId })).credentials;
}

export async function addPasskey(page: Page) {
  await page.goto("/account/keys");
  await button(page, "Add a key").click();
  await field(page, "Name").fill("Phone");
  await field(page, "Use a passkey").check();
  await button(page, "Add this key").click();
  await confirmPassword(page);
  await expect(card(page, "Phone")).toContainText("Passkey");
}
