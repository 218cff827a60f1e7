import { ECPAuthError, hasCode, InvalidSignatureError } from "@/lib/protocol/errors";
import type { Account, Enrolment } from "@/lib/protocol/schemas";
import { wholeSecond } from "@/lib/protocol/time";
import { foldUsername } from "@/lib/protocol/username";
import type { Context } from "@/lib/server/context";
import { database, type Queries } from "@/lib/server/database";
import { findEnrolledKey, storeKey, verifyEnrolment } from "@/lib/server/keys/enrolment";
import type { NewKey, Vouched } from "@/lib/server/keys/enrolment";
import { checkKeyCount } from "@/lib/server/keys/keys";
import type { Renewal } from "@/lib/server/keys/renewal";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";
import type { OpenedSession } from "@/lib/server/sign-in/open-session";
import { completeRenewal } from "@/lib/server/sign-in/renew";
import { recheckExpiredSponsors, VOUCHED } from "./confirm";

const KEY_NAME = "Renewed certificate";

/** A sign-in with an authority's certificate that the account does not have yet. */
export async function signInRenewed(
  form: Account & Enrolment,
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("renew", context), now);
  const certificate = await verifyEnrolment(form, form.username, now).catch(hideNameRule);
  const { vouched } = certificate;
  if (!vouched) throw new InvalidSignatureError();
  const renewal = await findRenewal(form.username, { ...certificate, vouched }, now);
  return completeRenewal(renewal, form.password, context);
}

/** The authority's word that it is the same person stands in for the enrolled key. */
export async function findRenewal(
  username: string,
  certificate: NewKey & { vouched: Vouched },
  now: Date,
): Promise<Renewal> {
  const { authority, id: identifier } = certificate.vouched.identity;
  const { fingerprint } = certificate.publicKey;
  const user = await database().user.findFirst({
    where: {
      foldedUsername: foldUsername(username),
      identities: { some: { authority, identifier } },
      // Whoever has a key or an identity that the owner has shut out gets no guess at the password.
      keys: {
        some: { revokedAt: null, issued: { authority, identifier } },
        none: { fingerprint, revokedAt: { not: null } },
      },
    },
  });
  if (!user) throw new InvalidSignatureError();

  const prepare: Renewal["prepare"] = async () => {
    await recheckExpiredSponsors(user.id, now);
    return async (queries, record) => {
      const isKnown = await findEnrolledKey(queries, user.id, certificate);
      const key = await storeKey(queries, user.id, certificate, { name: KEY_NAME, createdAt: now });
      await succeedEndedKeys(queries, user.id, { ...key, authority }, now);
      await checkKeyCount(queries, user.id);
      record(isKnown ? "certificate_replaced" : "key_added", key.name, { key });
      return key;
    };
  };
  return { user, key: { name: KEY_NAME, fingerprint }, prepare };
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
