import { ECPAuthError } from "@/lib/protocol/errors";
import type { PasskeyEnrolment } from "@/lib/protocol/passkey";
import type { Credentials } from "@/lib/protocol/schemas";
import { changeAccount } from "@/lib/server/accounts/change-account";
import type { Context } from "@/lib/server/context";
import { findEnrolledKey, storeKey, verifyNewKey } from "@/lib/server/keys/enrolment";
import { checkKey } from "@/lib/server/keys/trust";
import { recordingFailure, requireEnabled } from "@/lib/server/sign-in/authenticate";
import { openSession, type OpenedSession } from "@/lib/server/sign-in/open-session";
import { hasPasskey, refuseFileBesidePasskey } from "@/lib/server/sign-in/passkey-rules";
import { checkPassword } from "@/lib/server/sign-in/passwords";
import { identifySigner } from "@/lib/server/sign-in/signer";

/**
 * Where the site requires a passkey, a key file opens no session. With the password it is traded
 * here for the account's first passkey, so nobody is ever half signed in.
 */
export async function addFirstPasskey(
  form: Credentials & { new_passkey: PasskeyEnrolment },
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  const { user, key: file, keys } = await identifySigner(form.username, form, context);
  await recordingFailure(user, file, context, async () => {
    await checkKey(file.id, keys, now);
    requireEnabled(user);
    if (!file.credentialId) await refuseFileBesidePasskey(user, now);
    await checkPassword(user, form.password, now);
  });
  const sponsorId = file.standing ? file.id : null;
  const passkey = await verifyNewKey(form.new_passkey, user.username, context, sponsorId);

  return changeAccount({ user, context }, async (queries, record) => {
    if (await hasPasskey(user.id, now, queries)) throw new ECPAuthError("passkey_required");
    if (!(await queries.key.count({ where: { id: file.id, revokedAt: null } }))) {
      throw new ECPAuthError("invalid_signature");
    }
    if (await findEnrolledKey(queries, user.id, passkey))
      throw new ECPAuthError("key_already_added");
    const key = await storeKey(queries, user.id, passkey, { name: "Passkey", createdAt: now });
    record("key_added", key.name, { key });
    record("signed_in", key.name, { key });
    return openSession(user, key, context, queries);
  });
}
