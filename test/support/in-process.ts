// For tests that call lib/server directly, on PostgreSQL, at any time that they choose.
import { beforeEach, vi } from "vitest";
import { ECPAuthError } from "../../lib/protocol/errors";
import { register as registerAsGiven } from "../../lib/server/accounts/register";
import { addKey, listKeys } from "../../lib/server/keys/keys";
import { authenticate } from "../../lib/server/sign-in/authenticate";
import { issueChallenge } from "../../lib/server/sign-in/challenges";
import { findSession, type Session } from "../../lib/server/sign-in/sessions";
import { makeAccount, makeKey, newProfile, type TestAccount, type TestKey } from "./accounts";
import { anyAddress } from "./client";

beforeEach(() => void vi.spyOn(console, "info").mockImplementation(() => {}));

/** A request from a new address, this many seconds from now. */
export const at = (seconds = 0) => ({
  address: anyAddress(),
  userAgent: "test",
  origin: "https://example.com",
  now: new Date(Date.now() + seconds * 1000),
});

/** "ok", or the code of the refusal. Any other error fails the test. */
export const outcome = (work: Promise<unknown>) =>
  work.then(
    () => "ok",
    (error) => (error instanceof ECPAuthError ? error.code : Promise.reject(error)),
  );

/** How often each outcome came. */
export async function tally(works: Promise<unknown>[]) {
  const counts: Record<string, number> = {};
  for (const code of await Promise.all(works.map(outcome))) counts[code] = (counts[code] ?? 0) + 1;
  return counts;
}

export async function prove(key: TestKey, context = at()) {
  const { nonce, nonce_id } = await issueChallenge(context);
  return { nonce_id, signature: key.sign(nonce) };
}

export async function enrolment(key: TestKey, context = at()) {
  return { certificate: key.certificate, ...(await prove(key, context)) };
}

export async function sessionOf(token: string) {
  return (await findSession(token, at()))!;
}

export async function isLive({ token }: { token: string }, context = at()) {
  return (await findSession(token, context)) !== null;
}

export const register: typeof registerAsGiven = (form, context) =>
  registerAsGiven({ ...newProfile(), ...form }, context);

export async function createUser(username?: string) {
  const account = await makeAccount(username);
  const made = await register({ ...account, ...(await enrolment(account.key)) }, at());
  const { token, recoveryCodes: codes } = made;
  return { ...account, id: made.user.id, token, codes, session: await sessionOf(token) };
}

export async function signIn({ username, password, key }: TestAccount, context = at()) {
  return authenticate({ username, password, ...(await prove(key, context)) }, context);
}

export async function addNewKey(session: Session, terms = {}) {
  const key = await makeKey(session.user.username, terms);
  await addKey(session, "Spare", await enrolment(key));
  const { id } = (await listKeys(session)).find((it) => it.fingerprint === key.fingerprint)!;
  return { ...key, id };
}
