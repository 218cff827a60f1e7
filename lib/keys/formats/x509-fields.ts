// What only the X.509 library reads of a certificate: its structure and its uses (RFC 5280, 4.1).
import type * as asn1 from "./asn1";
import { readFacts, type CertificateFacts } from "./certificate-facts";
import { OID } from "./oids";
import * as x509 from "./x509-library";

export interface CertificateFields extends CertificateFacts {
  allowsSigning: boolean;
}

const SIGNING_USAGES = x509.KeyUsageFlags.digitalSignature | x509.KeyUsageFlags.nonRepudiation;

export function readFields(node: asn1.Node): CertificateFields {
  const usage = readExtension(node, OID.keyUsage, x509.KeyUsagesExtension);
  return { ...readFacts(node), allowsSigning: !usage || (usage.usages & SIGNING_USAGES) !== 0 };
}

export function isAuthority(node: asn1.Node): boolean {
  return readExtension(node, OID.basicConstraints, x509.BasicConstraintsExtension)?.ca ?? false;
}

/** The library's own `getExtension` fails on a malformed extension that nobody asked for. */
function readExtension<Extension>(
  node: asn1.Node,
  id: string,
  Type: new (encoded: ArrayBuffer) => Extension,
): Extension | undefined {
  // From the tree that was decoded within our limits.
  const { extensions } = x509.AsnParser.fromASN(node, x509.Certificate).tbsCertificate;
  const found = extensions?.find(({ extnID }) => extnID === id);
  return found && new Type(x509.AsnConvert.serialize(found));
}
