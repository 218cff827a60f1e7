// A certificate's fields (RFC 5280, 4.1).
import type { TBSCertificate } from "@peculiar/asn1-x509";
import type * as asn1 from "./asn1";
import { readValidity } from "./certificate-outline";
import { OID } from "./oids";
import {
  AsnConvert,
  AsnParser,
  BasicConstraintsExtension,
  Certificate,
  KeyUsageFlags,
  KeyUsagesExtension,
  X509Certificate,
} from "./x509-library";
import { formatName, type HolderNames, readHolderNames } from "./x509-names";

export interface CertificateFields extends HolderNames {
  subject: string;
  issuer: string;
  /** In lower-case hex. */
  serialNumber: string;
  notBefore: Date;
  notAfter: Date;
  allowsSigning: boolean;
}

const SIGNING_USAGES = KeyUsageFlags.digitalSignature | KeyUsageFlags.nonRepudiation;

export function readFields(node: asn1.Node): CertificateFields {
  const certificate = parse(node);
  const { tbsCertificate: signed } = certificate;
  const usage = readExtension(signed, OID.keyUsage, KeyUsagesExtension);
  const altNames = signed.extensions?.find(({ extnID }) => extnID === OID.subjectAltName);

  return {
    ...readHolderNames(signed.subject, altNames && new Uint8Array(altNames.extnValue.buffer)),
    ...readValidity(node),
    subject: formatName(signed.subject),
    issuer: formatName(signed.issuer),
    serialNumber: new X509Certificate(certificate).serialNumber.replace(/^(00)+/, "") || "00",
    allowsSigning: !usage || (usage.usages & SIGNING_USAGES) !== 0,
  };
}

export function isAuthority(node: asn1.Node): boolean {
  const { tbsCertificate: signed } = parse(node);
  return readExtension(signed, OID.basicConstraints, BasicConstraintsExtension)?.ca ?? false;
}

/** From the tree that was decoded within our limits. */
function parse(node: asn1.Node): Certificate {
  return AsnParser.fromASN(node, Certificate);
}

/** The library's own `getExtension` fails on a malformed extension that nobody asked for. */
function readExtension<Extension>(
  signed: TBSCertificate,
  id: string,
  Type: new (encoded: ArrayBuffer) => Extension,
): Extension | undefined {
  const found = signed.extensions?.find(({ extnID }) => extnID === id);
  return found && new Type(AsnConvert.serialize(found));
}
