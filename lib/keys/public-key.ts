import { concat, digest, fromHex, toHex, type Bytes } from "./bytes";
import { bitLength, splitRsaSpki } from "./rsa-key";

export type Curve = "P-256" | "P-384" | "P-521";

export interface PublicKey {
  /** Null for an RSA key. */
  curve: Curve | null;
  /** DER SubjectPublicKeyInfo, in one form per key: a curve is named, and a point uncompressed. */
  spki: Bytes;
  /** SHA-256 of `spki`, in lower-case hex. */
  fingerprint: string;
}

/** `spkiHeader` is all that precedes the point (RFC 5480, section 2), the same for every key. */
export const CURVES = {
  "P-256": {
    oid: "1.2.840.10045.3.1.7",
    sizeBytes: 32,
    spkiHeader: "3059301306072a8648ce3d020106082a8648ce3d030107034200",
  },
  "P-384": {
    oid: "1.3.132.0.34",
    sizeBytes: 48,
    spkiHeader: "3076301006072a8648ce3d020106052b81040022036200",
  },
  "P-521": {
    oid: "1.3.132.0.35",
    sizeBytes: 66,
    spkiHeader: "30819b301006072a8648ce3d020106052b8104002303818600",
  },
} as const;

export const CURVE_NAMES: readonly Curve[] = ["P-256", "P-384", "P-521"];

export async function toPublicKey(curve: Curve, uncompressedPoint: Bytes): Promise<PublicKey> {
  return withFingerprint(curve, concat([fromHex(CURVES[curve].spkiHeader), uncompressedPoint]));
}

export async function withFingerprint(curve: Curve | null, spki: Bytes): Promise<PublicKey> {
  return { curve, spki, fingerprint: toHex(await digest(spki)) };
}

/** Null for an EC key. */
export function modulusBits({ spki }: PublicKey): number | null {
  const numbers = splitRsaSpki(spki);
  return numbers && bitLength(numbers.modulus);
}

/** Such as "ECDSA P-256" or "RSA 2048". */
export function describeKey(key: PublicKey): string {
  return key.curve ? `ECDSA ${key.curve}` : `RSA ${modulusBits(key)}`;
}

/** The point in a canonical SubjectPublicKeyInfo, or null for any other bytes. */
export function splitSpki(spki: Uint8Array): { curve: Curve; point: Bytes } | null {
  for (const curve of CURVE_NAMES) {
    const { spkiHeader, sizeBytes } = CURVES[curve];
    const start = spkiHeader.length / 2;
    if (spki.length !== start + 1 + 2 * sizeBytes) continue;
    if (toHex(spki.subarray(0, start)) !== spkiHeader) continue;
    return { curve, point: new Uint8Array(spki.subarray(start)) };
  }
  return null;
}
