import { challengeOf, verifyPasskeyReceipt } from "@/lib/keys/receipt";
import { verifyCertificates } from "@/lib/keys/receipt-certificates";
import { verifySignature } from "@/lib/keys/signature";
import {
  ECPAuthError,
  InvalidCertificateError,
  InvalidSignatureError,
} from "@/lib/protocol/errors";
import { hasIdentity } from "@/lib/protocol/identity";
import type { Assertion } from "@/lib/protocol/passkey";
import { phrase } from "@/lib/protocol/phrase";
import { wholeSecond } from "@/lib/protocol/time";
import { database } from "@/lib/server/database";
import type { IssuedKey, Key } from "@/lib/server/generated/client";
import { findKeyFacts } from "@/lib/server/keys/key-facts";
import { checkKey } from "@/lib/server/keys/trust";
import { needsPasskey, type AccessOptions } from "@/lib/server/sign-in/access";
import { loadPasskeys, siteRequiresPasskey } from "@/lib/server/sign-in/passkey-rules";
import type { Session } from "@/lib/server/sign-in/sessions";

export const NOT_USABLE = phrase("signing.notYourKey");
export const notUsable = (): ECPAuthError => new InvalidSignatureError(NOT_USABLE);

export interface Signed {
  signature: string;
  passkey?: Assertion;
}

type SigningKey = Key & { issued: IssuedKey | null };

/** A signer must not get an action through whose receipt would later fail, so this checks that too. */
export async function findSigningKey(
  { user, context }: Session,
  text: string,
  { signature, passkey }: Signed,
): Promise<SigningKey> {
  const live = { notBefore: { lte: context.now }, notAfter: { gte: wholeSecond(context.now) } };
  const keys = await database().key.findMany({
    where: { userId: user.id, credentialId: passkey?.id ?? null, revokedAt: null, ...live },
    include: { issued: true },
  });
  for (const key of keys) {
    if (!passkey) {
      if (!(await verifySignature(key.spki, text, signature))) continue;
      await verifyCertificates(key.certificate, key.issued?.chain).catch((cause: unknown) => {
        throw new InvalidCertificateError(phrase("signing.brokenCertificate"), { cause });
      });
      return key;
    }
    const { verifyAssertion } = await loadPasskeys();
    const challenge = await challengeOf(text);
    if (await verifyAssertion(user, key.id, challenge, { passkey, signature }, context)) {
      await verifyPasskeyReceipt({ ...passkey, text, signature, public_key: key.certificate });
      return key;
    }
  }
  throw notUsable();
}

/** What the action asks of the sign-in, it also asks of the key that signs. */
export async function checkSigningKey(
  { identity, context }: Session,
  key: SigningKey,
  needs: AccessOptions,
): Promise<void> {
  await checkKey(key.id, await findKeyFacts(key.userId), context.now);
  if (key.isSwapped && !key.lastUsedAt) {
    throw new ECPAuthError("fresh_proof_required", phrase("signing.unconfirmedKey"));
  }
  if (!hasIdentity(key.issued?.authority === identity?.authority ? identity : undefined, needs)) {
    throw new ECPAuthError("identity_required", phrase("signing.sameCertificate"));
  }
  if (!key.credentialId && (needsPasskey(needs) || siteRequiresPasskey())) {
    throw new ECPAuthError("passkey_required");
  }
}
