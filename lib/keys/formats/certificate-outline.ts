// Where a certificate's fields lie (RFC 5280, 4.1): enough to pair it with a key or an issuer.
// Signing in needs no more, and so does not download the X.509 library.
import { withoutLeadingZeros } from "../bytes";
import { toPublicKey, withFingerprint, type PublicKey } from "../public-key";
import { findRsaFault, RSA_OID, toRsaSpki } from "../rsa-key";
import * as asn1 from "./asn1";
import { readAlgorithm, readPoint } from "./ec-private-key";
import { damaged, unsupportedRsa } from "./refusals";

type Field = "serialNumber" | "issuer" | "validity" | "subject" | "spki" | "extensions";

export function outline(certificate: asn1.Node): Partial<Record<Field, asn1.Node>> {
  const fields = asn1.children(asn1.unwrap(certificate));
  // A version 1 certificate has nothing before its serial number.
  const first = asn1.typeOf(fields[0]) === "[0]" ? 1 : 0;
  const [serialNumber, , issuer, validity, subject, spki] = fields.slice(first);
  const extensions = fields.find((field) => asn1.typeOf(field) === "[3]");
  return { serialNumber, issuer, validity, subject, spki, extensions };
}

/** The library misreads a time with an offset, and takes 31 February. */
export function readValidity(certificate: asn1.Node): { notBefore: Date; notAfter: Date } {
  const [notBefore, notAfter] = asn1.children(outline(certificate).validity);
  return { notBefore: asn1.time(notBefore), notAfter: asn1.time(notAfter) };
}

/** For comparing only. String types, case and runs of spaces do not count (RFC 5280, 7.1). */
export function readLink(certificate: asn1.Node): { subject: string; issuer: string } {
  const { subject, issuer } = outline(certificate);
  return { subject: foldName(subject), issuer: foldName(issuer) };
}

function foldName(name: asn1.Node | undefined): string {
  const fold = (text: string): string => text.toLowerCase().replace(/ +/g, " ").trim();
  return JSON.stringify(attributes(name).map(({ id, text }) => [id, fold(text ?? "")]));
}

export function attributes(name: asn1.Node | undefined): { id: string; text: string | null }[] {
  const pairs = asn1.children(name).flatMap(asn1.children).map(asn1.identified);
  return pairs.map(({ id, value }) => ({ id, text: asn1.text(value) }));
}

/** The key that a certificate is for. */
export async function readCertifiedKey(certificate: asn1.Node): Promise<PublicKey> {
  const [algorithm, key] = asn1.children(outline(certificate).spki);
  if (asn1.identified(algorithm).id === RSA_OID) {
    return readRsaNumbers(asn1.children(asn1.decode(asn1.bits(key))));
  }
  const curve = await readAlgorithm(algorithm);
  return toPublicKey(curve, await readPoint(curve, asn1.bits(key)));
}

/** The modulus and exponent, read as unsigned: some tools leave out the zero before a top bit. */
export async function readRsaNumbers([n, e]: asn1.Node[]): Promise<PublicKey> {
  if (asn1.typeOf(n) !== "integer" || asn1.typeOf(e) !== "integer") throw damaged();
  const numbers = {
    modulus: withoutLeadingZeros(asn1.content(n)),
    exponent: withoutLeadingZeros(asn1.content(e)),
  };
  const fault = findRsaFault(numbers);
  if (fault) throw unsupportedRsa(fault);
  return withFingerprint(null, toRsaSpki(numbers));
}
