import { expect, type Page } from "@playwright/test";
import { button, card, confirmPassword, field } from "./steps";

/** Chromium's virtual authenticator. Gives a function that lists its passkeys, and can unplug it. */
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
  const list = async () =>
    (await devtools.send("WebAuthn.getCredentials", { authenticatorId })).credentials;
  const unplug = () => devtools.send("WebAuthn.removeVirtualAuthenticator", { authenticatorId });
  return Object.assign(list, { unplug });
}

export async function startPasskey(page: Page, name: string) {
  await page.goto("/account/keys");
  await button(page, "Add a key").click();
  await field(page, "Name").fill(name);
  await field(page, "Use a passkey").check();
  await button(page, "Add this key").click();
}

export async function addPasskey(page: Page) {
  await startPasskey(page, "Phone");
  await confirmPassword(page);
  await expect(card(page, "Phone")).toContainText("Passkey");
}

/** What a page on the current origin gets from the authenticator, in the form that our server takes. */
export function askAuthenticator(page: Page, challenge: Buffer) {
  return page
    .evaluate(
      async (bytes) => {
        const publicKey = { challenge: Uint8Array.from(bytes), rpId: "localhost" };
        const { id, response } = Object(await navigator.credentials.get({ publicKey })).toJSON();
        return {
          id,
          client_data: response.clientDataJSON,
          authenticator_data: response.authenticatorData,
          signature: response.signature,
        };
      },
      [...challenge],
    )
    .then(({ signature, ...passkey }) => ({
      passkey,
      signature: Buffer.from(signature, "base64url").toString("hex"),
    }));
}
