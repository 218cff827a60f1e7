import { ECPAuthError, hasCode, InvalidSignatureError } from "@/lib/protocol/errors";
import type { Account, Enrolment } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { wholeSecond } from "@/lib/protocol/time";
import { changeAccount } from "@/lib/server/accounts/change-account";
import type { Context } from "@/lib/server/context";
import { database, type Queries } from "@/lib/server/database";
import { findEnrolledKey, storeKey, verifyEnrolment } from "@/lib/server/keys/enrolment";
import { checkKeyCount } from "@/lib/server/keys/keys";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";
import { recordingFailure, requireEnabled } from "@/lib/server/sign-in/authenticate";
import { openSession, type OpenedSession } from "@/lib/server/sign-in/open-session";
import * as passkeyRules from "@/lib/server/sign-in/passkey-rules";
import { checkPassword } from "@/lib/server/sign-in/passwords";
import { recheckExpiredSponsors, VOUCHED } from "./confirm";

const KEY_NAME = "Renewed certificate";

/**
 * A sign-in with a certificate that the account does not have yet. The authority's word that it is
 * the same person stands in for the enrolled key, and is checked before the password.
 */
export async function signInRenewed(
  form: Account & Enrolment,
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("renew", context), now);
  const certificate = await verifyEnrolment(form, form.username, now).catch(hideNameRule);
  if (!certificate.vouched) throw new InvalidSignatureError();
  const { authority, id: identifier } = certificate.vouched.identity;

  const user = await database().user.findFirst({
    where: {
      foldedUsername: foldUsername(form.username),
      identities: { some: { authority, identifier } },
      // Whoever has a key or an identity that the owner has shut out gets no guess at the password.
      keys: {
        some: { revokedAt: null, issued: { authority, identifier } },
        none: { fingerprint: certificate.publicKey.fingerprint, revokedAt: { not: null } },
      },
    },
  });
  if (!user) throw new InvalidSignatureError();
  const wantsPasskey = user.isPasskeyOnly || passkeyRules.siteRequiresPasskey();
  await recordingFailure(user, KEY_NAME, context, async () => {
    requireEnabled(user);
    // A file is let this far only where a renewal may be what makes a passkey work again.
    if (wantsPasskey && (await passkeyRules.hasPasskey(user.id, now)))
      throw new ECPAuthError("passkey_required");
    await checkPassword(user, form.password, now);
  });

  await recheckExpiredSponsors(user.id, now);
  const opened = await changeAccount({ user, context }, async (queries, record) => {
    const isKnown = await findEnrolledKey(queries, user.id, certificate);
    const key = await storeKey(queries, user.id, certificate, { name: KEY_NAME, createdAt: now });
    await succeedEndedKeys(queries, user.id, { ...key, authority }, now);
    await checkKeyCount(queries, user.id);
    record(isKnown ? "certificate_replaced" : "key_added", key.name);
    if (wantsPasskey) return null;
    record("signed_in", key.name);
    return openSession(user, key, context, queries);
  });
  if (opened) return opened;
  await passkeyRules.requireFileAllowed(user, now);
  throw new ECPAuthError("passkey_required");
}

/** Keys whose certificates are over make room. They are not barred: each may be renewed too. */
async function succeedEndedKeys(
  queries: Queries,
  userId: string,
  { id, authority }: { id: string; authority: string },
  now: Date,
): Promise<void> {
  const own = { userId, revokedAt: null, issued: { authority } };
  const hasEnded = { notAfter: { lt: wholeSecond(now) } };
  // Passkeys pass on from a certificate that ran out, but not from one that was revoked.
  await queries.key.updateMany({
    where: { userId, sponsor: { AND: [own, hasEnded, VOUCHED] } },
    data: { sponsorId: id },
  });
  await queries.key.deleteMany({
    where: { ...own, OR: [hasEnded, { issued: { standing: "revoked" } }] },
  });
}

/** What is asked of a self-signed certificate is beside the point, as none would do. */
function hideNameRule(error: unknown): never {
  throw hasCode(error, "invalid_certificate") ? new ECPAuthError("untrusted_certificate") : error;
}
