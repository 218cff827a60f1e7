import { ECPAuthError, hasCode, InvalidSignatureError } from "@/lib/protocol/errors";
import type { EventType } from "@/lib/protocol/events";
import type { Proof } from "@/lib/protocol/schemas";
import { changeAccount } from "../accounts/change-account";
import { recordEvent } from "../accounts/events";
import { database } from "../database";
import { checkKey } from "../keys/trust";
import { recordingFailure } from "./authenticate";
import { requireFileAllowed } from "./passkey-rules";
import { checkPassword, type PasswordState } from "./passwords";
import { createToken, type Session } from "./sessions";
import { identifySigner } from "./signer";

/** Makes a sign-in fresh again. It gets a new token, so that a copy of the old cookie does not. */
export async function confirmIdentity(
  session: Session,
  form: Proof & { password: string },
): Promise<string> {
  const { id, user, context } = session;
  const { user: account, key, keys } = await identifySigner(user.username, form, context);
  async function check(): Promise<void> {
    await checkKey(key.id, keys, context.now);
    if (!key.credentialId) await requireFileAllowed(account, context.now);
    await checkPassword(account, form.password, context.now);
  }
  await recordingFailure(user, key, context, check, "password_check_failed");
  const { token, tokenHash } = createToken();
  await changeAccount(session, async (queries, record) => {
    const shown = key.credentialId && { passkeyId: key.id, passkeyProvedAt: context.now };
    const data = { tokenHash, provedAt: context.now, ...shown };
    await queries.session.updateMany({ where: { id }, data });
    const where = { id: key.id, revokedAt: null };
    const used = await queries.key.updateMany({ where, data: { lastUsedAt: context.now } });
    if (used.count === 0) throw new InvalidSignatureError();
    record("identity_confirmed", key.name, { key });
  });
  return token;
}

/** Checks the password of someone who is signed in, under the same throttle as a sign-in. */
export async function confirmPassword(
  { user, context }: Session,
  password: string,
  failure: EventType = "password_check_failed",
): Promise<PasswordState> {
  const select = { id: true, passwordHash: true, passwordVersion: true, throttledUntil: true };
  const state = await database().user.findUnique({ where: { id: user.id }, select });
  if (!state) throw new ECPAuthError("signed_out");
  try {
    await checkPassword(state, password, context.now);
  } catch (error) {
    if (hasCode(error, "wrong_password")) {
      await recordEvent(failure, user, "wrong password", context, { cause: error.code });
    }
    throw error;
  }
  return state;
}
