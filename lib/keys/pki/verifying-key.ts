import { phrase, term } from "../../protocol/phrase";
import { type Bytes, withoutLeadingZeros } from "../bytes";
import { nameOf } from "../formats/oids";
import * as der from "./der-reader";
import { MAX_RSA_BITS, MAX_RSA_EXPONENT_BITS, MIN_RSA_BITS } from "./limits";
import { unsupported } from "./refusals";

export type KeyType = { family: "RSA" } | { family: "EC"; namedCurve: string; sizeBytes: number };

const RSA = "1.2.840.113549.1.1.1";
const RSA_PSS = "1.2.840.113549.1.1.10";
const EC = "1.2.840.10045.2.1";
const CURVES: Partial<Record<string, KeyType>> = {
  "1.2.840.10045.3.1.7": { family: "EC", namedCurve: "P-256", sizeBytes: 32 },
  "1.3.132.0.34": { family: "EC", namedCurve: "P-384", sizeBytes: 48 },
  "1.3.132.0.35": { family: "EC", namedCurve: "P-521", sizeBytes: 66 },
};

/** Refuses a key that is weak, of an unknown kind, or costly to verify with. */
export function readKeyType(spki: Bytes): KeyType {
  const [algorithm, key] = der.children(der.decode(spki));
  const [id, parameters] = der.children(algorithm);
  const type = der.oid(id);
  if (type === RSA) return readRsaKey(der.bits(key));
  if (type === RSA_PSS) throw unsupported(phrase("paths.pssKey"));
  if (type !== EC) throw unsupported(phrase("paths.keyType", { type: term(nameOf(type)) }));
  if (parameters?.tag !== der.TAG.oid) throw unsupported(phrase("paths.unnamedCurve"));
  const curve = CURVES[der.oid(parameters)];
  if (!curve) throw unsupported(phrase("paths.curve", { curve: nameOf(der.oid(parameters)) }));
  return curve;
}

function readRsaKey(key: Bytes): KeyType {
  const [modulus, exponent] = der.children(der.decode(key));
  const size = bitLength(modulus);
  if (size < MIN_RSA_BITS || size > MAX_RSA_BITS) {
    throw unsupported(phrase("paths.rsaSize", { bits: size }));
  }
  // With an exponent of 1, anyone can sign.
  const exponentSize = bitLength(exponent);
  if (exponentSize < 2 || exponentSize > MAX_RSA_EXPONENT_BITS) {
    throw unsupported(phrase("paths.rsaExponent", { bits: exponentSize }));
  }
  return { family: "RSA" };
}

function bitLength(number: der.Element | undefined): number {
  const digits = withoutLeadingZeros(der.required(number, der.TAG.integer).content);
  return digits[0] ? 8 * digits.length + 24 - Math.clz32(digits[0]) : 0;
}
