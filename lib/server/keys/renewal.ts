// A new certificate from someone who is not signed in: at the login page, or in a recovery.
import { features } from "@/features/server";
import { ECPAuthError, InvalidSignatureError } from "@/lib/protocol/errors";
import type { NamedKey } from "@/lib/protocol/events";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import type { Recorder } from "../accounts/change-account";
import { database, type Queries } from "../database";
import type { Signer } from "../sign-in/signer";
import { findEnrolledKey, storeKey, type Admitted, type NewKey, type StoredKey } from "./enrolment";
import { findKeyFacts } from "./key-facts";
import { checkGainsTime } from "./renewal-rules";
import { checkKeyPastItsEnd, prepareShutOutCheck } from "./trust";

export interface Renewal {
  user: Signer["user"];
  key: NamedKey;
  /** Call it once the second factor holds. It gives the step that stores the certificate. */
  prepare(): Promise<(queries: Queries, record: Recorder) => Promise<StoredKey>>;
}

/**
 * The account that a proved certificate renews. A self-signed one must be for a key that the account
 * has. An issued one may be for a new key, since its authority says that the holder is the same.
 */
export async function findRenewal(
  username: string,
  certificate: Admitted,
  now: Date,
): Promise<Renewal> {
  const { vouched, publicKey } = certificate;
  if (vouched) {
    const voucher = await features.voucher?.();
    if (!voucher?.findRenewal) throw new InvalidSignatureError();
    return voucher.findRenewal(username, { ...certificate, vouched }, now);
  }

  const key = await database().key.findFirst({
    where: {
      user: { foldedUsername: foldUsername(username) },
      fingerprint: publicKey.fingerprint,
      credentialId: null,
      revokedAt: null,
    },
    include: { user: true, issued: true },
  });
  if (!key) throw new InvalidSignatureError();
  const { user, issued } = key;
  if (issued) {
    const { authority } = issued;
    throw new ECPAuthError("untrusted_certificate", phrase("reasons.sameAuthority", { authority }));
  }
  await checkKeyPastItsEnd(key.id, await findKeyFacts(user.id), now);

  const prepare: Renewal["prepare"] = async () => {
    const refuseShutOut = await prepareShutOutCheck(user.id, now);
    return async (queries, record) => {
      await refuseShutOut(queries);
      const enrolled = await findEnrolledKey(queries, user.id, certificate);
      if (!enrolled) throw new InvalidSignatureError();
      await requireLongerLife(queries, enrolled.id, certificate);
      const stored = await storeKey(queries, user.id, certificate, {
        name: key.name,
        createdAt: now,
      });
      record("certificate_replaced", stored.name, { key: stored });
      return stored;
    };
  };
  return { user, key, prepare };
}

/** A renewal must gain time, unless it gains an authority or its authority has barred the old one. */
export async function requireLongerLife(
  queries: Queries,
  keyId: string,
  { pem, notAfter, vouched }: NewKey,
): Promise<void> {
  const old = await queries.key.findUniqueOrThrow({
    where: { id: keyId },
    include: { issued: true },
  });
  const isLikeForLike = vouched ? old.issued?.standing === "good" : !old.issued;
  if (isLikeForLike) checkGainsTime(old, { pem, notAfter });
}
