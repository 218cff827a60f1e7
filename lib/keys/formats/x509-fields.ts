// A certificate's fields (RFC 5280, 4.1).
import type { Name, TBSCertificate } from "@peculiar/asn1-x509";
import { type Bytes, fromBinaryString, toBinaryString } from "../bytes";
import { ATTRIBUTE_NAMES, OID } from "./oids";

import * as asn1 from "./asn1";
import { readValidity } from "./certificate-outline";
import * as x509 from "./x509-library";

export interface CertificateFields extends HolderNames {
  subject: string;
  issuer: string;
  /** In lower-case hex. */
  serialNumber: string;
  notBefore: Date;
  notAfter: Date;
  allowsSigning: boolean;
}

const SIGNING_USAGES = x509.KeyUsageFlags.digitalSignature | x509.KeyUsageFlags.nonRepudiation;

export function readFields(node: asn1.Node): CertificateFields {
  const certificate = parse(node);
  const { tbsCertificate: signed } = certificate;
  const usage = readExtension(signed, OID.keyUsage, x509.KeyUsagesExtension);
  const altNames = signed.extensions?.find(({ extnID }) => extnID === OID.subjectAltName);

  return {
    ...readHolderNames(signed.subject, altNames && new Uint8Array(altNames.extnValue.buffer)),
    ...readValidity(node),
    subject: formatName(signed.subject),
    issuer: formatName(signed.issuer),
    serialNumber: new x509.X509Certificate(certificate).serialNumber.replace(/^(00)+/, "") || "00",
    allowsSigning: !usage || (usage.usages & SIGNING_USAGES) !== 0,
  };
}

export function isAuthority(node: asn1.Node): boolean {
  const { tbsCertificate: signed } = parse(node);
  return readExtension(signed, OID.basicConstraints, x509.BasicConstraintsExtension)?.ca ?? false;
}

/** From the tree that was decoded within our limits. */
function parse(node: asn1.Node): x509.Certificate {
  return x509.AsnParser.fromASN(node, x509.Certificate);
}

/** The library's own `getExtension` fails on a malformed extension that nobody asked for. */
function readExtension<Extension>(
  signed: TBSCertificate,
  id: string,
  Type: new (encoded: ArrayBuffer) => Extension,
): Extension | undefined {
  const found = signed.extensions?.find(({ extnID }) => extnID === id);
  return found && new Type(x509.AsnConvert.serialize(found));
}

// The names in a certificate (RFC 5280, 4.1.2.6 and 4.2.1.6).

export interface HolderNames {
  commonName: string | null;
  /** The holder's further CNs and e-mail addresses. */
  otherNames: string[];
}

export function readHolderNames(subject: Name, altNames?: Bytes): HolderNames {
  const valuesOf = (type: string): string[] =>
    attributes(subject).flatMap(({ id, text }) => (id === type && text ? [text] : []));
  const commonNames = valuesOf(OID.commonName);
  // A name runs from the general to the specific, so of several the last is the holder's.
  const commonName = repairText(commonNames.at(-1) ?? "") || null;
  const written = [...commonNames, ...valuesOf(OID.emailAddress), ...readMailboxes(altNames)];
  // The repair is a guess, so a name also counts as written, unless stray symbols show it garbled.
  const plausible = written.filter((name) => !/[^\0-\x7f\p{L}\p{N}\s]/u.test(name));
  const names = new Set([...written.map(repairText), ...plausible]);
  return { commonName, otherNames: [...names].filter((name) => name && name !== commonName) };
}

/** For display. Control characters are replaced, since a terminal would obey them. */
export function formatName(name: Name): string {
  return attributes(name)
    .map(({ id, text }) => `${ATTRIBUTE_NAMES[id] ?? id}=${repairText(text ?? "?")}`)
    .map((pair) => pair.replace(/[,\\]/g, "\\$&").replace(/\p{Cc}/gu, "\ufffd"))
    .join(", ");
}

function attributes(name: Name): { id: string; text: string | null }[] {
  return Array.from(name)
    .flat()
    .map(({ type, value }) => ({
      id: type,
      // The library leaves the rarer string types, such as VisibleString, undecoded.
      text: value.anyValue
        ? asn1.text(asn1.decode(new Uint8Array(value.anyValue)))
        : value.toString(),
    }));
}

/**
 * Each rfc822Name, and each SmtpUTF8Mailbox (RFC 8398, section 3). The library drops the second
 * kind, and loses every name if one is malformed.
 */
function readMailboxes(altNames: Bytes | undefined): string[] {
  try {
    return (altNames ? asn1.children(asn1.decode(altNames)) : []).flatMap((name) => {
      if (asn1.typeOf(name) === "[1]") return [toBinaryString(asn1.content(name))];
      if (asn1.typeOf(name) !== "[0]") return [];
      const { id, value } = asn1.identified(name);
      return id === OID.smtpUtf8Mailbox ? [asn1.text(asn1.unwrap(value)) ?? ""] : [];
    });
  } catch {
    // A malformed extension names nobody, and the subject may still do.
    return [];
  }
}

/**
 * Undoes UTF-8 that was taken for Latin-1: in a TeletexString, or by `openssl req` without `-utf8`.
 * True Latin-1, such as "jörn", is hardly ever valid UTF-8 as well.
 */
function repairText(text: string): string {
  if (/[^\0-\xff]/.test(text)) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(fromBinaryString(text));
  } catch {
    return text;
  }
}
