import { type Bytes, withoutLeadingZeros } from "@/lib/keys/bytes";
import { nameOf, OID } from "@/lib/keys/formats/oids";
import { MAX_RSA_BITS, MAX_RSA_EXPONENT_BITS, MIN_RSA_BITS } from "@/lib/keys/limits";
import { CURVE_NAMES, CURVES } from "@/lib/keys/public-key";
import { bitLength, RSA_OID } from "@/lib/keys/rsa-key";
import { phrase, term } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import { unsupported } from "./refusals";

export type KeyType = { family: "RSA" } | { family: "EC"; namedCurve: string; sizeBytes: number };

const RSA_PSS = "1.2.840.113549.1.1.10";

/** Refuses a key that is weak, of an unknown kind, or costly to verify with. */
export function readKeyType(spki: Bytes): KeyType {
  const [algorithm, key] = der.children(der.decode(spki));
  const [id, parameters] = der.children(algorithm);
  const type = der.oid(id);
  if (type === RSA_OID) return readRsaKey(der.bits(key));
  if (type === RSA_PSS) throw unsupported(phrase("paths.pssKey"));
  if (type !== OID.ecPublicKey)
    throw unsupported(phrase("paths.keyType", { type: term(nameOf(type)) }));
  if (parameters?.tag !== der.TAG.oid) throw unsupported(phrase("paths.unnamedCurve"));
  const curve = CURVE_NAMES.find((name) => CURVES[name].oid === der.oid(parameters));
  if (!curve) throw unsupported(phrase("paths.curve", { curve: nameOf(der.oid(parameters)) }));
  return { family: "EC", namedCurve: curve, sizeBytes: CURVES[curve].sizeBytes };
}

function readRsaKey(key: Bytes): KeyType {
  const [modulus, exponent] = der.children(der.decode(key));
  const size = bitsOf(modulus);
  if (size < MIN_RSA_BITS || size > MAX_RSA_BITS) {
    throw unsupported(phrase("paths.rsaSize", { bits: size }));
  }
  // With an exponent of 1, anyone can sign.
  const exponentSize = bitsOf(exponent);
  if (exponentSize < 2 || exponentSize > MAX_RSA_EXPONENT_BITS) {
    throw unsupported(phrase("paths.rsaExponent", { bits: exponentSize }));
  }
  return { family: "RSA" };
}

function bitsOf(number: der.Element | undefined): number {
  return bitLength(withoutLeadingZeros(der.required(number, der.TAG.integer).content));
}
