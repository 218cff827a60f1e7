import "server-only";
import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import { credentials, nonceId, parse, type Credentials } from "@/lib/protocol/schemas";
import { announce, recordEvent } from "../accounts/events";
import type { Context, User } from "../context";
import { checkKey } from "../keys/trust";
import { consumeNonce } from "./challenges";
import { requireFileAllowed } from "./passkey-rules";
import { checkPassword } from "./passwords";
import { openSession, type OpenedSession } from "./sessions";
import { identifySigner, type Signer } from "./signer";

/** The whole sign-in: both factors, and only then a session. */
export async function authenticate(
  form: Partial<Record<keyof Credentials, unknown>>,
  context: Context,
): Promise<OpenedSession> {
  const attempt = await parseAttempt(form, context);
  const { user, key } = await verifyBothFactors(attempt, context, { opensSession: true });
  const session = await openSession({ ...user, isAttempt: true }, key, context);
  announce("signed_in", user, key.name, context);
  return session;
}

/**
 * The signature comes first. Someone without the key therefore learns nothing about the password,
 * costs no Argon2 work, writes nothing to the activity log and cannot lock the owner out.
 */
export async function verifyBothFactors(
  attempt: Credentials,
  context: Context,
  options: { untilFirst?: boolean; opensSession?: boolean } = {},
): Promise<Signer> {
  const signer = await identifySigner(attempt.username, attempt, context.now, context);
  const { user, key, facts } = signer;
  try {
    await checkKey(key, context.now, facts);
    if (user.disabledAt) throw new ECPAuthError("account_disabled");
    if (!key.credentialId) await requireFileAllowed(user, context.now, options);
    await checkPassword(user, attempt.password, context.now, options);
  } catch (error) {
    await recordFailure(error, user, key.name, context);
    throw error;
  }
  return signer;
}

/** Tells the owner of a refusal that came after a valid signature. */
export async function recordFailure(
  error: unknown,
  user: User,
  keyName: string,
  context: Context,
): Promise<void> {
  if (!(error instanceof ECPAuthError) || error instanceof ThrottledError) return;
  const detail = `${error.code.replaceAll("_", " ")}, with the key “${keyName}”`;
  await recordEvent("sign_in_failed", user, detail, context);
}

/** A malformed attempt uses up its nonce like any other. */
async function parseAttempt(form: { nonce_id?: unknown }, { now }: Context): Promise<Credentials> {
  try {
    return parse(credentials, form);
  } catch (error) {
    const id = nonceId.safeParse(form.nonce_id).data;
    if (id !== undefined) await consumeNonce(id, now).catch(() => undefined);
    throw error;
  }
}
