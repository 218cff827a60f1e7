// An RSA public key's numbers, and its one encoding. It needs no library, so signatures stay light.
import { phrase, type Phrase } from "../protocol/words";
import { type Bytes, withoutLeadingZeros } from "./bytes";
import * as der from "./formats/der";
import { MAX_RSA_BITS, MAX_RSA_EXPONENT_BITS, MIN_RSA_BITS } from "./limits";

/** Big-endian, with no leading zeros. */
export interface RsaNumbers {
  modulus: Bytes;
  exponent: Bytes;
}

export const RSA_OID = "1.2.840.113549.1.1.1";
export const RSA_SIGNING = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };

/** At every size that we take, each length before the modulus has two bytes. */
const MODULUS_OFFSET = 32;

export function bitLength(number: Bytes): number {
  return number[0] ? 8 * (number.length - 1) + number[0].toString(2).length : 0;
}

/** Why these numbers are refused, to follow "That RSA key", or null. */
export function findRsaFault({ modulus, exponent }: RsaNumbers): Phrase | null {
  const bits = bitLength(modulus);
  if (bits < MIN_RSA_BITS) return phrase("keyFiles.rsaTooSmall", { bits });
  if (bits > MAX_RSA_BITS) return phrase("keyFiles.rsaTooLarge", { bits });
  if (isEven(modulus)) return phrase("keyFiles.evenModulus");
  const exponentBits = bitLength(exponent);
  if (exponentBits > MAX_RSA_EXPONENT_BITS) {
    return phrase("keyFiles.longExponent", { bits: MAX_RSA_EXPONENT_BITS });
  }
  // With an exponent of 1, every padded digest is its own signature.
  return exponentBits < 2 || isEven(exponent) ? phrase("keyFiles.badExponent") : null;
}

/** RFC 3279, 2.3.1 */
export function rsaAlgorithm(): Bytes {
  return der.sequence(der.oid(RSA_OID), der.NULL);
}

export function toRsaSpki({ modulus, exponent }: RsaNumbers): Bytes {
  const numbers = der.sequence(der.integer(modulus), der.integer(exponent));
  return der.sequence(rsaAlgorithm(), der.bitString(numbers));
}

/** The numbers in the canonical SubjectPublicKeyInfo of a key that we take, or null. */
export function splitRsaSpki(spki: Uint8Array): RsaNumbers | null {
  const [high = 0, low = 0] = spki.subarray(MODULUS_OFFSET - 2, MODULUS_OFFSET);
  const end = MODULUS_OFFSET + high * 256 + low;
  const numbers = {
    modulus: withoutLeadingZeros(new Uint8Array(spki.subarray(MODULUS_OFFSET, end))),
    exponent: withoutLeadingZeros(new Uint8Array(spki.subarray(end + 2))),
  };
  if (findRsaFault(numbers)) return null;
  // Writing it again checks every tag and length.
  const written = toRsaSpki(numbers);
  const isSame = written.length === spki.length && written.every((byte, at) => byte === spki[at]);
  return isSame ? numbers : null;
}

function isEven(number: Bytes): boolean {
  return (number.at(-1) ?? 0) % 2 === 0;
}
