import { type Bytes, withoutLeadingZeros } from "@/lib/keys/bytes";
import { nameOf } from "@/lib/keys/formats/oids";
import { MAX_RSA_BITS, MAX_RSA_EXPONENT_BITS, MIN_RSA_BITS } from "@/lib/keys/limits";
import { CURVE_NAMES, CURVES } from "@/lib/keys/public-key";
import { bitLength, RSA_OID } from "@/lib/keys/rsa-key";
import { phrase, term } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import { OID } from "./oids";
import { unsupported } from "./refusals";

/** In WebCrypto's terms. */
export interface SignatureAlgorithm {
  name: "ECDSA" | "RSASSA-PKCS1-v1_5" | "RSA-PSS";
  hash: string;
  saltLength?: number;
}

const PSS = "1.2.840.113549.1.1.10";
const MGF1 = "1.2.840.113549.1.1.8";

// RFC 4055 and RFC 5758
const ALGORITHMS: Partial<Record<string, SignatureAlgorithm>> = {
  "1.2.840.113549.1.1.11": { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" },
  "1.2.840.113549.1.1.12": { name: "RSASSA-PKCS1-v1_5", hash: "SHA-384" },
  "1.2.840.113549.1.1.13": { name: "RSASSA-PKCS1-v1_5", hash: "SHA-512" },
  "1.2.840.10045.4.3.2": { name: "ECDSA", hash: "SHA-256" },
  "1.2.840.10045.4.3.3": { name: "ECDSA", hash: "SHA-384" },
  "1.2.840.10045.4.3.4": { name: "ECDSA", hash: "SHA-512" },
};
const HASHES: Partial<Record<string, string>> = {
  "2.16.840.1.101.3.4.2.1": "SHA-256",
  "2.16.840.1.101.3.4.2.2": "SHA-384",
  "2.16.840.1.101.3.4.2.3": "SHA-512",
};
/** Known only so that a refusal can name them. */
const REFUSED: Partial<Record<string, string>> = {
  "1.2.840.113549.1.1.2": "MD2",
  "1.2.840.113549.1.1.4": "MD5",
  "1.2.840.113549.1.1.5": "SHA-1",
  "1.2.840.10045.4.1": "SHA-1",
  "1.3.14.3.2.29": "SHA-1",
  [OID.sha1]: "SHA-1",
  "1.2.840.113549.1.1.14": "SHA-224",
  "1.2.840.10045.4.3.1": "SHA-224",
  "2.16.840.1.101.3.4.2.4": "SHA-224",
  "1.2.840.10040.4.3": "DSA",
  "2.16.840.1.101.3.4.3.1": "DSA",
  "2.16.840.1.101.3.4.3.2": "DSA",
};

export function readSignatureAlgorithm(identifier: der.Element): SignatureAlgorithm {
  const [id, parameters] = der.children(identifier);
  const type = der.oid(id);
  return type === PSS ? readPss(der.children(parameters)) : (ALGORITHMS[type] ?? refuse(type));
}

/** RFC 4055, 3.1. WebCrypto masks with the message's hash, and has only the usual trailer. */
function readPss(fields: der.Element[]): SignatureAlgorithm {
  const [digest, mask, salt, trailer] = [0, 1, 2, 3].map((tagNumber) => {
    const field = der.take(fields, der.constructed(tagNumber));
    return field && der.unwrap(field, tagNumber);
  });
  const hash = readHash(digest);
  const [maskType, maskDigest] = mask ? der.children(mask) : [];
  const isUsual = mask && der.oid(maskType) === MGF1 && readHash(maskDigest) === hash;
  const saltLength = salt ? Number(der.integer(salt)) : 20;
  if (!isUsual || saltLength < 0 || (trailer && der.integer(trailer) !== 1n)) {
    throw unsupported(phrase("paths.unusualPss"));
  }
  return { name: "RSA-PSS", hash, saltLength };
}

function readHash(identifier: der.Element | undefined): string {
  const type = identifier ? der.oid(der.children(identifier)[0]) : OID.sha1;
  return HASHES[type] ?? refuse(type);
}

function refuse(type: string): never {
  throw unsupported(phrase("paths.signedWith", { name: term(REFUSED[type] ?? nameOf(type)) }));
}

export type KeyType = { family: "RSA" } | { family: "EC"; namedCurve: string; sizeBytes: number };

/** Refuses a key that is weak, of an unknown kind, or costly to verify with. */
export function readKeyType(spki: Bytes): KeyType {
  const [algorithm, key] = der.children(der.decode(spki));
  const [id, parameters] = der.children(algorithm);
  const type = der.oid(id);
  if (type === RSA_OID) return readRsaKey(der.bits(key));
  if (type === PSS) throw unsupported(phrase("paths.pssKey"));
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
