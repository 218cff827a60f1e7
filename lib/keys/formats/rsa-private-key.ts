import { phrase } from "../../protocol/words";
import { type Bytes, toHex, withoutLeadingZeros } from "../bytes";
import { RSA_OID, RSA_SIGNING, rsaAlgorithm } from "../rsa-key";
import * as asn1 from "./asn1";
import { readRsaNumbers } from "./certificate-outline";
import * as der from "./der";
import { importKeyPair, type KeyPair } from "./key-pair";
import { isPkcs1 } from "./part";
import { damaged, unsupportedRsa } from "./refusals";

export function isRsaKey(node: asn1.Node): boolean {
  const [, algorithm] = asn1.children(node);
  if (asn1.typeOf(algorithm) !== "sequence") return isPkcs1(node);
  return asn1.identified(algorithm).id === RSA_OID;
}

/** Reads plain PKCS#8 or PKCS#1 and rebuilds it in the one form that every browser imports. */
export async function readRsaKey(node: asn1.Node): Promise<KeyPair> {
  const key = isPkcs1(node) ? node : asn1.decode(asn1.content(asn1.children(node)[2]));
  if (!isPkcs1(key)) throw damaged();

  // RSAPrivateKey (RFC 8017, A.1.2)
  const [, ...fields] = asn1.children(key);
  const publicKey = await readRsaNumbers(fields);
  if (fields.length > 8) throw unsupportedRsa(phrase("keyFiles.manyPrimes"));
  const numbers = fields.map((field) => withoutLeadingZeros(asn1.content(field)));
  if (!belongTogether(numbers)) throw damaged();

  const pkcs1 = der.sequence(der.integer(0), ...numbers.map(der.integer));
  const pkcs8 = der.sequence(der.integer(0), rsaAlgorithm(), der.octetString(pkcs1));
  // The private exponent gives the key away, and so does either prime or its exponent.
  return importKeyPair({ pkcs8, publicKey, secrets: numbers.slice(2, 7) }, RSA_SIGNING);
}

/** OpenSSL signs in spite of one damaged number, where a browser would refuse the same file. */
function belongTogether(numbers: Bytes[]): boolean {
  const [n = 0n, , d = 0n, p = 0n, q = 0n, dP, dQ, qInv = 0n] = numbers.map((number) =>
    BigInt(`0x0${toHex(number)}`),
  );
  if (p < 2n || q < 2n || d >= n || qInv >= p || p * q !== n) return false;
  return dP === d % (p - 1n) && dQ === d % (q - 1n) && (q * qInv) % p === 1n;
}
