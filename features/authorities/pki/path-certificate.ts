import { type Bytes, toHex, utf8 } from "@/lib/keys/bytes";
import * as asn1 from "@/lib/keys/formats/asn1";
import { certificatesAmong } from "@/lib/keys/formats/find-certificate";
import { isPrivate, type Part } from "@/lib/keys/formats/part";
import { toPem } from "@/lib/keys/formats/pem";
import { splitFile } from "@/lib/keys/formats/split-file";
import { MAX_CERTIFICATE_BYTES } from "@/lib/keys/limits";
import { ECPAuthError, InvalidCertificateError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { type CertificateFields, readCertificateFields } from "./certificate-fields";
import { type CertificateRules, readCertificateRules } from "./certificate-rules";
import * as der from "./der-reader";
import { comparableName, storedName, writeName } from "./distinguished-name";
import { itemsOf } from "./extensions";
import { type GeneralName, readGeneralName } from "./general-names";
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
  altNames: GeneralName[];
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
    subject: toDisplay(writeName(fields.subjectName)),
    issuer: toDisplay(writeName(fields.issuerName)),
    subjectId: comparableName(fields.subjectName),
    issuerId: comparableName(fields.issuerName),
    holderId: `${toHex(fields.spki)} ${storedName(fields.subjectName)}`,
    altNames: itemsOf(fields.extensions, OID.subjectAltName).map(readGeneralName),
  };
}

/** A CA's certificate for its own next or last key, which most limits do not count (RFC 5280, 6.1). */
export function isSelfIssued(certificate: PathCertificate): boolean {
  return certificate.subjectId === certificate.issuerId;
}
