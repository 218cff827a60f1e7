import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import type { EventType, NamedKey } from "@/lib/protocol/events";
import { credentials, nonceId, parse, type Credentials } from "@/lib/protocol/schemas";
import { announce, recordEvent } from "../accounts/events";
import type { Context, User } from "../context";
import { HeldError } from "../keys/key-verdict";
import { checkKey } from "../keys/trust";
import { consumeNonce } from "./challenges";
import { openSignIn, type OpenedSession } from "./open-session";
import { requireFileAllowed } from "./passkey-rules";
import { refuseWrongPassword } from "./passwords";
import { identifySigner } from "./signer";

/** The whole sign-in: both factors, and only then a session. */
export async function authenticate(
  form: Partial<Record<keyof Credentials, unknown>>,
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  const attempt = await parseAttempt(form, context);
  // The signature comes first. Someone without the key therefore learns nothing about the password,
  // costs no Argon2 work, writes nothing to the activity log and cannot lock the owner out.
  const { user, key, keys } = await identifySigner(attempt.username, attempt, context);
  await recordingFailure(user, key, context, async () => {
    await checkKey(key.id, keys, now);
    requireEnabled(user);
    if (!key.credentialId) await requireFileAllowed(user, now);
    await refuseWrongPassword(user, attempt.password, now);
  });
  const session = await openSignIn(user, key, context);
  announce("signed_in", user, key.name, context, { key });
  return session;
}

export function requireEnabled({ disabledAt }: { disabledAt: Date | null }): void {
  if (disabledAt) throw new ECPAuthError("account_disabled");
}

/** Runs the checks that follow a valid signature, and tells the owner if one of them refuses. */
export async function recordingFailure(
  user: User,
  shown: NamedKey | string,
  context: Context,
  checks: () => Promise<void>,
  failure: EventType = "sign_in_failed",
): Promise<void> {
  try {
    await checks();
  } catch (error) {
    if (!(error instanceof ECPAuthError) || error instanceof ThrottledError) throw error;
    const key = typeof shown === "string" ? { name: shown } : shown;
    const detail = `${error.code.replaceAll("_", " ")}, with the key “${key.name}”`;
    const held = error instanceof HeldError && ({ standing: "held" } as const);
    await recordEvent(failure, user, detail, context, { key, cause: error.code, ...held });
    throw error;
  }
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
