// A certificate's names and numbers (RFC 5280, 4.1.2 and 4.2.1.6). A page shows them without
// loading the X.509 library.
import { type Bytes, fromBinaryString, toBinaryString, toHex } from "../bytes";
import * as asn1 from "./asn1";
import { attributes, outline, readValidity } from "./certificate-outline";
import { ATTRIBUTE_NAMES, OID } from "./oids";

export interface HolderNames {
  commonName: string | null;
  /** The holder's further CNs and e-mail addresses. */
  otherNames: string[];
}

export interface CertificateFacts extends HolderNames {
  subject: string;
  issuer: string;
  /** In lower-case hex. */
  serialNumber: string;
  notBefore: Date;
  notAfter: Date;
}

export function readFacts(certificate: asn1.Node): CertificateFacts {
  const { serialNumber, issuer, subject, extensions } = outline(certificate);
  const listed = extensions ? asn1.children(asn1.unwrap(extensions)) : [];
  const altNames = listed.find((it) => asn1.identified(it).id === OID.subjectAltName);
  return {
    ...readHolderNames(subject, altNames && asn1.content(asn1.children(altNames).at(-1))),
    ...readValidity(certificate),
    subject: formatName(subject),
    issuer: formatName(issuer),
    serialNumber: toHex(asn1.content(serialNumber)).replace(/^(00)+/, "") || "00",
  };
}

export function readHolderNames(subject: asn1.Node | undefined, altNames?: Bytes): HolderNames {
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
export function formatName(name: asn1.Node | undefined): string {
  return attributes(name)
    .map(({ id, text }) => `${ATTRIBUTE_NAMES[id] ?? id}=${repairText(text ?? "?")}`)
    .map((pair) => pair.replace(/[,\\]/g, "\\$&").replace(/\p{Cc}/gu, "\ufffd"))
    .join(", ");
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
