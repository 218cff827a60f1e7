// Lets a signature be checked at the same cost whether or not an account has a key of its kind.
import { type Bytes, concat, fromBinaryString, fromHex, randomBytes, toHex } from "./bytes";
import { MIN_RSA_BITS } from "./limits";
import { type Curve, CURVE_NAMES, CURVES, splitSpki } from "./public-key";
import { splitRsaSpki, toRsaSpki } from "./rsa-key";
import { fromDer, readSignature } from "./signature";

/** Public points whose secrets were thrown away. */
const DECOY_POINTS: Record<Curve, string> = {
  "P-256":
    "BOkZFbBz+YhZ8AU7jgrCFF2gJD0gBnPwh4rCgmi6FptIuFxIKmAFyXCGUTy/PGeH+zwzTXgLi5h/T7F+FxzZ+Ig=",
  "P-384":
    "BGFz5y2SHVMdrnH6HP1tpMXgOxQ8QNx6IBG2SiOYdYUHgHsRhSJk1A9u3EWlurbvVy8FKF7HjQQ4YXYk+WB10BcoXXgSvJPXuxwu2LnwA7wZ+MuGeaTuZvkZcCG/NLW3Ng==",
  "P-521":
    "BAEmLM+Nay5j0EEFWbBsph8qFXDDF7oo1boEcfISgyeC2OC1Mi1WiwNJH/l6HqIjpMe7zqF/xy/ZaGD/FabfG/Ja7AFeCyzjQK2LhHiL3WEXYwFczrk0UWCaqlHxy6KyKeEqepdO4n3iiGXkHZzWTHOlFpkQZO3u65hqyONf3JisFoqY2A==",
};

/** Whether this key makes signatures of that form. It does no cryptography. */
export function fitsKey(spki: Uint8Array, signatureHex: string): boolean {
  const signature = readSignature(signatureHex);
  if (!signature) return false;
  const ec = splitSpki(spki);
  if (ec) return ec.curve === curveOf(signature);
  const modulus = splitRsaSpki(spki)?.modulus;
  // OpenSSL refuses a number past the modulus at once, and that speed would give the key away.
  return modulus?.length === signature.length && toHex(signature) < toHex(modulus);
}

/** The SubjectPublicKeyInfo of a key that nobody holds, of the kind and size that the signature implies. */
export function decoyKeyFor(signatureHex: string): Uint8Array {
  const signature = readSignature(signatureHex) ?? new Uint8Array();
  if (8 * signature.length < MIN_RSA_BITS) {
    const curve = curveOf(signature) ?? "P-256";
    return concat([fromHex(CURVES[curve].spkiHeader), fromBinaryString(atob(DECOY_POINTS[curve]))]);
  }
  // Any odd number costs as much as a real modulus. This one is above every real signature.
  const modulus = randomBytes(signature.length).fill(0xff, 0, 16).fill(0xff, -1);
  return toRsaSpki({ modulus, exponent: Uint8Array.of(1, 0, 1) });
}

/** The smallest curve that holds both numbers. On a larger one, they never both come out so short. */
function curveOf(signature: Bytes): Curve | undefined {
  return CURVE_NAMES.find((curve) => fromDer(signature, CURVES[curve].sizeBytes));
}
