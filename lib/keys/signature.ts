import { ECPAuthError, InvalidSignatureError } from "../protocol/errors";
import { phrase } from "../protocol/words";
import { type Bytes, concat, fromHex, isHex, toFixedLength, toHex, utf8 } from "./bytes";
import * as der from "./formats/der";
import { MAX_RSA_BITS } from "./limits";
import { CURVES, splitSpki, type PublicKey } from "./public-key";
import { RSA_SIGNING, splitRsaSpki } from "./rsa-key";

// SHA-256 on every curve, as `openssl dgst -sha256 -sign` does.
const ECDSA = { name: "ECDSA", hash: "SHA-256" };

/** Signs a sign-in nonce and nothing else, so a server cannot pass off a document as one. */
export async function signChallenge(privateKey: CryptoKey, nonce: string): Promise<string> {
  if (!/^[0-9a-f]{64}$/i.test(nonce)) {
    throw new ECPAuthError("invalid_request", phrase("reasons.notAChallenge"));
  }
  return signText(privateKey, nonce);
}

/** The signature of the text's UTF-8 bytes, in hex: DER for ECDSA, and PKCS#1 v1.5 for RSA. */
export async function signText(privateKey: CryptoKey, text: string): Promise<string> {
  return toHex(await signBytes(privateKey, utf8(text)));
}

export async function signBytes(privateKey: CryptoKey, data: Bytes): Promise<Bytes> {
  if (privateKey.algorithm.name === RSA_SIGNING.name) {
    return new Uint8Array(await crypto.subtle.sign(RSA_SIGNING, privateKey, data));
  }
  return toDer(new Uint8Array(await crypto.subtle.sign(ECDSA, privateKey, data)));
}

/** False, never an exception, for a malformed key or signature. */
export async function verifySignature(
  spki: Uint8Array,
  text: string,
  signatureHex: string,
): Promise<boolean> {
  const signature = readSignature(signatureHex);
  return signature !== null && verifyBytes(spki, utf8(text), signature).catch(() => false);
}

/** A certificate is public, so whoever sends one also signs a challenge with its key. */
export async function checkHolder(key: PublicKey, nonce: string, signature: string): Promise<void> {
  if (await verifySignature(key.spki, nonce, signature)) return;
  throw new InvalidSignatureError(phrase("reasons.notThisKey"));
}

/** Null for what is not hex, or is longer than any key's signature. */
export function readSignature(hex: string): Bytes | null {
  return hex.length <= MAX_RSA_BITS / 4 && isHex(hex) ? fromHex(hex) : null;
}

export async function verifyBytes(
  spki: Uint8Array,
  data: Bytes,
  signature: Bytes,
): Promise<boolean> {
  const { subtle } = crypto;
  const ec = splitSpki(spki);
  if (ec) {
    const raw = fromDer(signature, CURVES[ec.curve].sizeBytes);
    if (!raw) return false;
    const algorithm = { name: "ECDSA", namedCurve: ec.curve };
    const key = await subtle.importKey("raw", ec.point, algorithm, false, ["verify"]);
    return subtle.verify(ECDSA, key, raw, data);
  }
  // This also bounds the key's size and exponent, and so the work.
  if (splitRsaSpki(spki)?.modulus.length !== signature.length) return false;
  const key = await subtle.importKey("spki", new Uint8Array(spki), RSA_SIGNING, false, ["verify"]);
  return subtle.verify(RSA_SIGNING, key, signature, data);
}

/** WebCrypto writes r‖s at fixed width; other tools, SEQUENCE { r, s } (RFC 3279, 2.2.3). */
function toDer(raw: Bytes): Bytes {
  const half = raw.length / 2;
  return der.sequence(der.integer(raw.subarray(0, half)), der.integer(raw.subarray(half)));
}

export function fromDer(signature: Bytes, sizeBytes: number): Bytes | null {
  const rStart = signature[1] === 0x81 ? 5 : 4;
  const rEnd = rStart + (signature[rStart - 1] ?? 0);
  const r = toFixedLength(signature.subarray(rStart, rEnd), sizeBytes);
  const s = toFixedLength(signature.subarray(rEnd + 2), sizeBytes);
  if (!r || !s) return null;
  // DER has one encoding for each value, so writing it again checks every tag and length.
  const raw = concat([r, s]);
  return toHex(toDer(raw)) === toHex(signature) ? raw : null;
}
