import { utf8 } from "@/lib/keys/bytes";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { ECPAuthError, InvalidSignatureError } from "@/lib/protocol/errors";
import { HELD_FILE_SECONDS } from "@/lib/protocol/limits";
import type { Account, Proof, Resumable } from "@/lib/protocol/schemas";
import { addSeconds } from "@/lib/protocol/time";
import { foldUsername } from "@/lib/protocol/username";
import { changeAccount } from "../accounts/change-account";
import type { Context } from "../context";
import { database } from "../database";
import { checkKeyPastItsEnd } from "../keys/trust";
import { enforceRateLimit, perAddress } from "../limits/rate-limit";
import { issueRecoveryCodes } from "../recovery/codes";
import { recordingFailure, requireEnabled } from "./authenticate";
import { issueChallenge } from "./challenges";
import { openSession, type OpenedSession } from "./open-session";
import { hasPasskey } from "./passkey-rules";
import { checkPassword } from "./passwords";
import { identifySigner } from "./signer";

/**
 * For a page whose answer to a registration, a reset or a recovery was lost. If that went through,
 * its password and key get what the answer held: a session, and any codes. The lost ones end.
 */
export async function resume(
  form: Account & { after: Resumable } & (Proof | { key_password: string }),
  context: Context,
): Promise<OpenedSession & { recoveryCodes?: string[] }> {
  const { now } = context;
  await enforceRateLimit(perAddress("resume", context), now);
  const proof = "key_password" in form ? await proveWithHeldKey(form, context) : form;
  const { user, key, keys } = await identifySigner(form.username, proof, context);
  const wentThrough = await database().activity.count({
    where: {
      userId: user.id,
      type: form.after,
      data: { path: ["key", "fingerprint"], equals: key.fingerprint },
      createdAt: { gt: addSeconds(now, -HELD_FILE_SECONDS) },
    },
  });
  if (!wentThrough) throw new ECPAuthError("not_found");
  await recordingFailure(user, key, context, async () => {
    await checkKeyPastItsEnd(key.id, keys, now);
    requireEnabled(user);
    await checkPassword(user, form.password, now);
  });

  return changeAccount({ user, context }, async (queries, record) => {
    const hasCodes = form.after === "registered" || form.after === "account_reset";
    // As for any new codes, a file is not enough once the account has a passkey.
    if (hasCodes && !key.credentialId && (await hasPasskey(user.id, now, queries))) {
      throw new ECPAuthError("passkey_required");
    }
    const session = await openSession(user, key, context, queries);
    const others = { userId: user.id, id: { not: session.id } };
    await queries.heldFile.updateMany({
      where: { session: others },
      data: { sessionId: session.id },
    });
    await queries.session.deleteMany({ where: others });
    record("signed_in", key.name, { key });
    if (!hasCodes) return session;
    record("recovery_codes_renewed");
    return { ...session, recoveryCodes: await issueRecoveryCodes(queries, user.id) };
  });
}

/** A server-made key that nobody has fetched is still here, and its passphrase opens it. */
async function proveWithHeldKey(
  form: { username: string; key_password: string },
  context: Context,
): Promise<Proof> {
  const held = await database().heldFile.findFirst({
    where: {
      name: "private_key",
      expiresAt: { gt: context.now },
      session: { user: { foldedUsername: foldUsername(form.username) } },
    },
  });
  const key = held && (await openKeyFile(utf8(held.pem), form.key_password).catch(() => null));
  if (!key) throw new InvalidSignatureError();
  const { nonce, nonce_id } = await issueChallenge(context);
  return { nonce_id, signature: await signChallenge(key.privateKey, nonce) };
}
