import { toHex, utf8, type Bytes } from "@/lib/keys/bytes";
import * as asn1 from "@/lib/keys/formats/asn1";
import { certificatesAmong } from "@/lib/keys/formats/find-certificate";
import { isPrivate, type Part } from "@/lib/keys/formats/part";
import { toPem } from "@/lib/keys/formats/pem";
import { splitFile } from "@/lib/keys/formats/split-file";
import * as x509 from "@/lib/keys/formats/x509-library";
import { MAX_CERTIFICATE_BYTES } from "@/lib/keys/limits";
import { ECPAuthError, InvalidCertificateError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { type CertificateFields, readCertificateFields } from "./certificate-fields";
import * as der from "./der-reader";
import * as naming from "./distinguished-name";
import { findExtension, itemsOf, type Extension } from "./extensions";
import { OID } from "./oids";
import { damage, Fault, refusal, toDisplay } from "./refusals";

export interface PathCertificate extends CertificateFields, CertificateRules {
  pem: string;
  /** For display only. Until a path is validated, both are mere claims. */
  subject: string;
  issuer: string;
  /** The same names, for comparing. */
  subjectId: string;
  issuerId: string;
  /** Equal for certificates with one name and key, such as a CA's own and its cross-signed one. */
  holderId: string;
  altNames: naming.GeneralName[];
}

/** Each certificate in DER, a PEM bundle or a .p7b, in the file's order. None is verified. */
export function readPathCertificates(file: Uint8Array | string): PathCertificate[] {
  const parts = split(typeof file === "string" ? utf8(file) : file);
  if (parts.some(isPrivate)) throw new ECPAuthError("private_key_uploaded");
  if (parts.every((part) => part.kind === "other" && part.what !== null)) {
    throw new InvalidCertificateError(phrase("certificates.none"));
  }
  try {
    if (parts.some((part) => part.kind === "other" && part.what === null)) throw damage();
    return certificatesAmong(parts).map(asn1.encoded).map(readPathCertificate);
  } catch (error) {
    throw refusal("invalid_certificate", phrase("paths.someCertificate"), error);
  }
}

function split(file: Uint8Array): Part[] {
  try {
    return splitFile(file);
  } catch (cause) {
    throw new InvalidCertificateError(phrase("paths.unreadable"), { cause });
  }
}

function readPathCertificate(bytes: Bytes): PathCertificate {
  if (bytes.length > MAX_CERTIFICATE_BYTES) {
    throw new Fault(phrase("paths.tooLarge", { size: MAX_CERTIFICATE_BYTES / 1024 }));
  }
  const fields = readCertificateFields(der.decode(bytes));
  return {
    ...fields,
    ...readCertificateRules(fields.extensions),
    pem: toPem("CERTIFICATE", bytes),
    subject: toDisplay(naming.writeName(fields.subjectName)),
    issuer: toDisplay(naming.writeName(fields.issuerName)),
    subjectId: naming.comparableName(fields.subjectName),
    issuerId: naming.comparableName(fields.issuerName),
    holderId: `${toHex(fields.spki)} ${naming.storedName(fields.subjectName)}`,
    altNames: itemsOf(fields.extensions, OID.subjectAltName).map(naming.readGeneralName),
  };
}

/** A CA's certificate for its own next or last key, which most limits do not count (RFC 5280, 6.1). */
export function isSelfIssued(certificate: PathCertificate): boolean {
  return certificate.subjectId === certificate.issuerId;
}

// What a certificate's extensions allow and demand (RFC 5280, 4.2.1). Null means "not stated".

export interface CertificateRules {
  isAuthority: boolean;
  /** What the key may sign: all three, if the certificate lists no key usages. */
  maySign: { data: boolean; certificates: boolean; lists: boolean };
  purposes: string[] | null;
  policies: string[];
  policyMappings: { from: string; to: string }[];
  /** Each counts the certificates that may follow before it bites. */
  pathLength: number | null;
  requireExplicitPolicy: number | null;
  inhibitPolicyMapping: number | null;
  inhibitAnyPolicy: number | null;
}

export function readCertificateRules(extensions: Extension[]): CertificateRules {
  // One by one: X509Certificate would also fail on a malformed extension that decides nothing.
  const read = <Parsed>(id: string, Type: new (raw: Bytes) => Parsed): Parsed | undefined => {
    const found = extensions.find((extension) => extension.id === id);
    return found && new Type(found.bytes);
  };
  const basic = read(OID.basicConstraints, x509.BasicConstraintsExtension);
  const keyUsage = read(OID.keyUsage, x509.KeyUsagesExtension);
  const allows = (flag: x509.KeyUsageFlags): boolean => !keyUsage || (keyUsage.usages & flag) !== 0;
  const mappings = read(OID.policyMappings, x509.Extension);
  const constraints = itemsOf(extensions, OID.policyConstraints);
  const requireExplicitPolicy = readCount(der.take(constraints, der.primitive(0)));
  const inhibitPolicyMapping = readCount(der.take(constraints, der.primitive(1)));
  if (constraints.length > 0) throw damage();
  return {
    isAuthority: basic?.ca === true,
    maySign: {
      data: allows(x509.KeyUsageFlags.digitalSignature),
      certificates: allows(x509.KeyUsageFlags.keyCertSign),
      lists: allows(x509.KeyUsageFlags.cRLSign),
    },
    purposes:
      read(OID.extendedKeyUsage, x509.ExtendedKeyUsageExtension)?.usages.map(String) ?? null,
    policies: [...(read(OID.certificatePolicies, x509.CertificatePolicyExtension)?.policies ?? [])],
    policyMappings: Array.from(
      mappings ? x509.AsnConvert.parse(mappings.value, x509.PolicyMappings) : [],
      (mapping) => ({ from: mapping.issuerDomainPolicy, to: mapping.subjectDomainPolicy }),
    ),
    pathLength: basic?.pathLength === undefined ? null : toCount(basic.pathLength),
    requireExplicitPolicy,
    inhibitPolicyMapping,
    inhibitAnyPolicy: readCount(findExtension(extensions, OID.inhibitAnyPolicy)),
  };
}

function readCount(element: der.Element | undefined): number | null {
  return element ? toCount(der.integer(element, element.tag)) : null;
}

function toCount(value: number | bigint): number {
  if (!(Number(value) >= 0)) throw damage();
  return Number(value);
}
