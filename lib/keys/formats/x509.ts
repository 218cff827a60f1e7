// A certificate's fields (RFC 5280, 4.1).
import { type Bytes, toHex, withoutLeadingZeros } from "../bytes";
import * as asn1 from "./asn1";
import { OID } from "./oids";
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

/** digitalSignature and nonRepudiation, the first two bits of KeyUsage. */
const SIGNING_USAGES = 0b1100_0000;

export function readFields(certificate: asn1.Node): CertificateFields {
  const [serialNumber, , issuer, validity, subject] = signedFields(certificate);
  const [notBefore, notAfter] = asn1.children(validity);
  const usage = extension(certificate, OID.keyUsage);

  return {
    ...readHolderNames(subject, extension(certificate, OID.subjectAltName)),
    subject: formatName(subject),
    issuer: formatName(issuer),
    serialNumber: toHex(withoutLeadingZeros(asn1.content(serialNumber))) || "00",
    notBefore: asn1.time(notBefore),
    notAfter: asn1.time(notAfter),
    allowsSigning: !usage || ((asn1.bits(asn1.decode(usage))[0] ?? 0) & SIGNING_USAGES) !== 0,
  };
}

export function subjectPublicKeyInfo(certificate: asn1.Node): asn1.Node | undefined {
  return signedFields(certificate)[5];
}

export function isAuthority(certificate: asn1.Node): boolean {
  const constraints = extension(certificate, OID.basicConstraints);
  const [flag] = constraints ? asn1.children(asn1.decode(constraints)) : [];
  return asn1.typeOf(flag) === "boolean" && asn1.content(flag)[0] !== 0;
}

/** TBSCertificate from the serial number on: a version 1 certificate has nothing before it. */
function signedFields(certificate: asn1.Node): asn1.Node[] {
  const fields = asn1.children(asn1.unwrap(certificate));
  return asn1.typeOf(fields[0]) === "[0]" ? fields.slice(1) : fields;
}

function extension(certificate: asn1.Node, id: string): Bytes | undefined {
  const tagged = signedFields(certificate).find((field) => asn1.typeOf(field) === "[3]");
  const all = tagged ? asn1.children(asn1.unwrap(tagged)) : [];
  const found = all.find((each) => asn1.identified(each).id === id);
  return found && asn1.content(asn1.children(found).at(-1));
}
