// Where a certificate's fields lie (RFC 5280, 4.1): enough to pair it with a key or an issuer.
// Signing in needs no more, and so does not download the X.509 library.
import * as asn1 from "./asn1";

type Outline = Record<"issuer" | "validity" | "subject" | "spki", asn1.Node | undefined>;

export function outline(certificate: asn1.Node): Outline {
  const fields = asn1.children(asn1.unwrap(certificate));
  // A version 1 certificate has nothing before its serial number.
  const [issuer, validity, subject, spki] = fields.slice(asn1.typeOf(fields[0]) === "[0]" ? 3 : 2);
  return { issuer, validity, subject, spki };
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
  const pairs = asn1.children(name).flatMap(asn1.children).map(asn1.identified);
  const fold = (text: string): string => text.toLowerCase().replace(/ +/g, " ").trim();
  return JSON.stringify(pairs.map(({ id, value }) => [id, fold(asn1.text(value) ?? "")]));
}
