import type { OpenedKey } from "@/lib/keys/open-key-file";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError, isErrorCode, unreachable } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { REASON_HEADER } from "@/lib/protocol/reason";
import type { Account, Proof } from "@/lib/protocol/schemas";
import { makeCertificate } from "./certificates";
import { noteProtection, proveKey } from "./open-key";
import { getJson, postJson, request } from "./server";

export function signIn(account: Account, key: OpenedKey): Promise<void> {
  return sendCredentials(account, proveKey(key));
}

export async function sendCredentials(account: Account, proving: Promise<Proof>): Promise<void> {
  const [csrf, proof] = await Promise.all([fetchCsrfToken(), proving]);
  const refusal = await postToAuth("callback/credentials", { ...csrf, ...account, ...proof });
  if (refusal?.code === "invalid_signature" && proof.passkey) {
    throw new ECPAuthError(refusal.code, phrase("reasons.notYourPasskey"));
  }
  if (refusal) throw refusal;
}

/** Gives a key whose self-signed certificate has ended a new one, and signs in with it. */
export async function renewAndSignIn(account: Account, key: OpenedKey): Promise<void> {
  const certificate = await makeCertificate(key, account.username.trim());
  await postJson("/ecp/renew/", { ...account, certificate, ...(await proveKey(key)) });
}

export async function signOut(): Promise<void> {
  await postToAuth("signout", await fetchCsrfToken());
  noteProtection(null);
}

/**
 * Loads a page afresh, which drops the secrets in this one's memory and the router's cache of what
 * the last user saw. It never settles, so a form stays busy until the page is gone.
 */
export function leaveFor(path: string): Promise<never> {
  window.location.assign(withBasePath(path));
  return new Promise(() => {});
}

function fetchCsrfToken(): Promise<{ csrfToken: string }> {
  return getJson("/api/auth/csrf");
}

/** Auth.js reports a failure in the address that it would redirect to. This gives a refusal. */
async function postToAuth(endpoint: string, body: object): Promise<ECPAuthError | undefined> {
  const headers = { "Content-Type": "application/json", "X-Auth-Return-Redirect": "1" };
  const init = { method: "POST", headers, body: JSON.stringify(body) };
  const response = await request(`/api/auth/${endpoint}`, init);
  const { url } = (await response.json().catch(unreachable)) as { url: string };
  const { error, code } = Object.fromEntries(new URL(url).searchParams);
  const key = response.headers.get(REASON_HEADER);
  if (isErrorCode(code)) return new ECPAuthError(code, key ? { key } : undefined);
  if (error) throw new ECPAuthError("invalid_request", phrase("reasons.allowCookies"));
}
