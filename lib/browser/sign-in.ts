import type { OpenedKey } from "@/lib/keys/open-key-file";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError, isErrorCode, type ErrorCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Account, Proof } from "@/lib/protocol/schemas";
import { noteProtection, proveKey } from "./open-key";
import { getJson, postJson } from "./server";

export function signIn(account: Account, key: OpenedKey): Promise<void> {
  return sendCredentials(account, proveKey(key));
}

export async function sendCredentials(account: Account, proving: Promise<Proof>): Promise<void> {
  const [csrf, proof] = await Promise.all([fetchCsrfToken(), proving]);
  const code = await postToAuth("callback/credentials", { ...csrf, ...account, ...proof });
  const isOthers = code === "invalid_signature" && proof.passkey;
  if (code) throw new ECPAuthError(code, isOthers ? phrase("reasons.notYourPasskey") : undefined);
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

/** Auth.js reports a failure in the address that it would redirect to. This gives a refusal's code. */
async function postToAuth(endpoint: string, body: object): Promise<ErrorCode | undefined> {
  const headers = { "X-Auth-Return-Redirect": "1" };
  const { url } = await postJson<{ url: string }>(`/api/auth/${endpoint}`, body, headers);
  const { error, code } = Object.fromEntries(new URL(url).searchParams);
  if (isErrorCode(code)) return code;
  if (error) throw new ECPAuthError("invalid_request", phrase("reasons.allowCookies"));
}
