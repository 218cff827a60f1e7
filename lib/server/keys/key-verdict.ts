// May this key sign now, and as whom? The one place that says, from stored facts alone.
import { checkValidity } from "@/lib/keys/check-certificate";
import { CertificateExpiredError, ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { phrase } from "@/lib/protocol/phrase";
import { isBefore } from "@/lib/protocol/time";

/** What is stored of a key that its owner has not revoked. */
export interface KeyFacts {
  keyId: string;
  userId: string;
  notBefore: Date;
  notAfter: Date;
  /** One of its certificates, on any account, was revoked because the key has leaked. */
  isCompromised: boolean;
  /** A passkey's. Its sponsor is the issued key behind the sign-in that added it. */
  credentialId: string | null;
  sponsorId: string | null;
  /** Null unless an authority issued its certificate. It holds until `checkAt`. */
  standing: string | null;
  checkAt: Date;
  authority: string;
  identifier: string;
  holder: string;
}

export interface KeyRules {
  now: Date;
  allowsSelfSigned: boolean;
  /** Whether the site has the feature that checks such keys. */
  takesIssued: boolean;
  takesPasskeys: boolean;
}

export interface KeyVerdict {
  /** Why it may not sign. */
  refusal?: ECPAuthError;
  identity?: Identity;
  /** The issued key that this rests on, if its authority should be asked again first. */
  dueKeyId?: string;
}

/** A hold has a revocation's code, since both refuse alike. */
export class HeldError extends ECPAuthError {
  constructor() {
    super("certificate_revoked", phrase("reasons.held"));
  }
}

/** `keys` are all of the account's. */
export function judgeKey(keyId: string, keys: KeyFacts[], rules: KeyRules): KeyVerdict {
  const key = keys.find((it) => it.keyId === keyId);
  if (!key) return { refusal: new ECPAuthError("key_revoked") };
  if ((key.standing && !rules.takesIssued) || (key.credentialId && !rules.takesPasskeys)) {
    return { refusal: new ECPAuthError("feature_removed") };
  }
  if (!key.sponsorId || rules.allowsSelfSigned) return judgeCertificate(key, rules);

  // Where every key needs a certificate, a passkey lives by its sponsor's, without the identity.
  const sponsor = keys.find((it) => it.keyId === key.sponsorId);
  if (!sponsor || !rules.takesIssued) return { refusal: new ECPAuthError("untrusted_certificate") };
  const successor =
    sponsor.notAfter < rules.now && sponsor.standing === "good" && !sponsor.isCompromised
      ? keys.find((it) => judgeCertificate(it, rules).identity)
      : undefined;
  const { refusal, dueKeyId } = judgeCertificate(successor ?? sponsor, rules);
  return { refusal, dueKeyId };
}

/** A sign-in lasts while its key may sign. A self-signed certificate's end gives no cause. */
export function judgeSignIn(keyId: string, keys: KeyFacts[], rules: KeyRules): KeyVerdict {
  return judgeKey(keyId, withoutSelfSignedDates(keys, rules.now), rules);
}

export function withoutSelfSignedDates(keys: KeyFacts[], now: Date): KeyFacts[] {
  const timeless = { notBefore: now, notAfter: now };
  return keys.map((key) => (key.standing === null ? { ...key, ...timeless } : key));
}

function judgeCertificate(key: KeyFacts, { now, allowsSelfSigned }: KeyRules): KeyVerdict {
  const { keyId, standing, authority, identifier, holder } = key;
  try {
    checkValidity(key, now);
  } catch (error) {
    const refusal = error as ECPAuthError;
    if (standing === null || refusal.code !== "certificate_expired") return { refusal };
    return { refusal: new CertificateExpiredError(phrase("reasons.issuedExpired")) };
  }
  if (key.isCompromised || standing === "revoked") {
    return { refusal: new ECPAuthError("certificate_revoked") };
  }
  if (standing === "held") return { refusal: new HeldError(), dueKeyId: keyId };
  if (standing === "good") {
    const identity = { authority, id: identifier, name: holder };
    return isBefore(now, key.checkAt) ? { identity } : { identity, dueKeyId: keyId };
  }
  if (standing === null && allowsSelfSigned) return {};
  return { refusal: new ECPAuthError("untrusted_certificate") };
}
