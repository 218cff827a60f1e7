// WebAuthn's two ceremonies (sections 7.1 and 7.2), through @simplewebauthn.
// The library imports @peculiar/x509, whose polyfill has to run first.
import "@/lib/keys/formats/x509-library";
import { createPublicKey } from "node:crypto";
import * as webauthn from "@simplewebauthn/server";
import { decodeAttestationObject, isoCBOR } from "@simplewebauthn/server/helpers";
import { utf8, type Bytes } from "@/lib/keys/bytes";
import { toPem } from "@/lib/keys/formats/pem";
import { splitSpki, withFingerprint, type PublicKey } from "@/lib/keys/public-key";
import { splitRsaSpki } from "@/lib/keys/rsa-key";
import { ECPAuthError } from "@/lib/protocol/errors";
import { PASSKEY_ALGORITHMS } from "@/lib/protocol/passkey";
import type { PasskeyEnrolment, PasskeySignature } from "@/lib/protocol/passkey";
import { recordEvent } from "@/lib/server/accounts/events";
import type { Context, User } from "@/lib/server/context";
import { database } from "@/lib/server/database";
import type { NewKey } from "@/lib/server/keys/enrolment";
import { settings } from "@/lib/server/settings";
import { consumeNonce } from "@/lib/server/sign-in/challenges";
import { relyingPartyId } from "./relying-party";

const LIFETIME = { notBefore: new Date(0), notAfter: new Date("9999-01-01") };
const base64url = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64url");

export async function verifyNewPasskey(
  { nonce_id, passkey, user_handle: userHandle }: PasskeyEnrolment,
  { origin = "", now }: Context,
): Promise<NewKey> {
  const nonce = await consumeNonce(nonce_id, now);
  try {
    const rpId = relyingPartyId(origin);
    const response = {
      clientDataJSON: passkey.client_data,
      attestationObject: withoutAttestation(passkey.attestation),
    };
    const { registrationInfo } = await webauthn.verifyRegistrationResponse({
      response: { ...credentialOf("unused"), response },
      expectedChallenge: base64url(utf8(nonce)),
      expectedOrigin: origin,
      expectedRPID: rpId,
      // The password is the other factor.
      requireUserVerification: false,
      supportedAlgorithmIDs: PASSKEY_ALGORITHMS,
    });
    if (!registrationInfo) throw new Error("It was not verified.");
    const { credential, credentialBackedUp: isSynced } = registrationInfo;
    const publicKey = await readCoseKey(credential.publicKey);
    const { id: credentialId, publicKey: coseKey, counter: signCount } = credential;
    return {
      ...LIFETIME,
      publicKey,
      pem: toPem("PUBLIC KEY", publicKey.spki),
      passkey: { credentialId, coseKey, rpId, origin, signCount, isSynced, userHandle },
    };
  } catch (cause) {
    throw new ECPAuthError("invalid_passkey", undefined, { cause });
  }
}

/** We check none, and for some kinds the library would fetch URLs out of the upload. */
function withoutAttestation(attestation: string): string {
  const authData = decodeAttestationObject(Buffer.from(attestation, "base64url")).get("authData");
  const fields = { fmt: "none", attStmt: new Map(), authData };
  return base64url(isoCBOR.encode(new Map(Object.entries(fields))));
}

/** Only P-256 with ES256, and RSA of a size that key files may have with RS256 (RFC 9053, 8230). */
async function readCoseKey(cose: Bytes): Promise<PublicKey> {
  const fields = isoCBOR.decodeFirst<Map<number, Bytes | number>>(cose);
  const number = (label: number): string => base64url(fields.get(label) as Bytes);
  const isEc = fields.get(1) === 2 && fields.get(3) === -7 && fields.get(-1) === 1;
  const isRsa = fields.get(1) === 3 && fields.get(3) === -257;
  const key = isEc
    ? { kty: "EC", crv: "P-256", x: number(-2), y: number(-3) }
    : { kty: "RSA", n: number(-1), e: number(-2) };
  const spki = createPublicKey({ key, format: "jwk" }).export({ type: "spki", format: "der" });
  if (!(isEc ? splitSpki(spki) : isRsa && splitRsaSpki(spki))) throw new Error("Its key is unfit.");
  return withFingerprint(isEc ? "P-256" : null, new Uint8Array(spki));
}

/** Whether this passkey signed the challenge, on this site, with its user present. */
export async function verifyAssertion(
  user: User,
  keyId: string,
  challenge: Uint8Array,
  { passkey, signature }: PasskeySignature,
  context: Context,
): Promise<boolean> {
  const key = await database().key.findUnique({ where: { id: keyId } });
  // A page that relays a sign-in can name any host. Unless the site knows its own, the one counts
  // on which the passkey was made.
  const origin = settings().AUTH_URL || process.env.VERCEL ? context.origin : key?.origin;
  if (!key?.coseKey || !key.rpId || !origin) return false;
  const response = {
    clientDataJSON: passkey.client_data,
    authenticatorData: passkey.authenticator_data,
    signature: base64url(Buffer.from(signature, "hex")),
  };
  const result = await webauthn
    .verifyAuthenticationResponse({
      response: { ...credentialOf(passkey.id), response },
      expectedChallenge: base64url(challenge),
      expectedOrigin: origin,
      expectedRPID: key.rpId,
      // The library would compare the counter before the signature, and not atomically.
      credential: { id: passkey.id, publicKey: new Uint8Array(key.coseKey), counter: 0 },
      requireUserVerification: false,
    })
    .catch(() => null);
  if (!result?.verified) return false;

  const { newCounter, credentialBackedUp: isSynced } = result.authenticationInfo;
  const { count } = await database().key.updateMany({
    where: { id: key.id, signCount: newCounter === 0 ? 0 : { lt: newCounter } },
    data: { signCount: newCounter, isSynced },
  });
  if (count > 0) return true;
  await recordEvent("passkey_copied", user, key.name, context, { key });
  // One that may be backed up has copies by design, and each app can count in its own way.
  if (result.authenticationInfo.credentialDeviceType === "multiDevice") return true;
  throw new ECPAuthError("passkey_copied");
}

function credentialOf(id: string): Omit<webauthn.RegistrationResponseJSON, "response"> {
  return { id, rawId: id, type: "public-key", clientExtensionResults: {} };
}
