// Passkeys for tests that call lib/server directly.
import { addKey } from "../../lib/server/keys/keys";
import { authenticate } from "../../lib/server/sign-in/authenticate";
import { issueChallenge } from "../../lib/server/sign-in/challenges";
import type { Session } from "../../lib/server/sign-in/sessions";
import { makePasskey, type Claims, type TestPasskey } from "./authenticator";
import { at } from "./in-process";

export async function newPasskey(passkey: TestPasskey, claims?: Claims & { format?: string }) {
  const { nonce, nonce_id } = await issueChallenge(at());
  return { nonce_id, passkey: passkey.create(nonce, claims) };
}

export async function provePasskey(passkey: TestPasskey, claims?: Claims, context = at()) {
  const { nonce, nonce_id } = await issueChallenge(context);
  return { nonce_id, ...passkey.get(nonce, claims) };
}

export async function addPasskey(session: Session, claims?: Claims, passkey = makePasskey()) {
  await addKey(session, "Phone", await newPasskey(passkey, claims));
  return passkey;
}

export async function signInWith(
  { username, password }: { username: string; password: string },
  passkey: TestPasskey,
  claims?: Claims,
  context = at(),
) {
  return authenticate(
    { username, password, ...(await provePasskey(passkey, claims, context)) },
    context,
  );
}
