// What must be read from a certificate's own bytes (RFC 5280, 4.1): a library re-encodes names, and
// rounds impossible dates. An OCSP responder's certificate needs no more than this.
import type { Bytes } from "@/lib/keys/bytes";
import * as der from "./der-reader";
import { type Name, readName } from "./distinguished-name";
import { type Extension, takeExtensions } from "./extensions";
import { damage } from "./refusals";
import { checkInnerAlgorithm, readSigned, type Signed } from "./signed";

export interface CertificateFields {
  signed: Signed;
  serial: string;
  issuerName: Name;
  subjectName: Name;
  notBefore: Date;
  notAfter: Date;
  spki: Bytes;
  extensions: Extension[];
  /** As the issuer wrote them, which is how OCSP names a certificate. */
  written: { serial: Bytes; issuer: Bytes };
}

const VERSION_3 = 2n;

export function readCertificateFields(certificate: der.Element): CertificateFields {
  const signed = readSigned(der.children(certificate));
  const fields = der.children(signed.data);
  const version = der.take(fields, der.constructed(0));
  const [serial, algorithm, issuer, validity, subject, spki] = fields.splice(0, 6);
  // The unique identifiers, which nothing uses.
  der.take(fields, der.primitive(1));
  der.take(fields, der.primitive(2));
  if (fields.length > 0 && der.integer(der.unwrap(version, 0)) !== VERSION_3) throw damage();
  checkInnerAlgorithm(signed, algorithm);
  const [notBefore, notAfter] = der.children(validity);
  return {
    signed,
    serial: der.serial(serial),
    issuerName: readName(issuer),
    subjectName: readName(subject),
    notBefore: der.time(notBefore),
    notAfter: der.time(notAfter),
    spki: der.required(spki, der.TAG.sequence).bytes,
    extensions: takeExtensions(fields, 3),
    written: {
      serial: der.required(serial, der.TAG.integer).bytes,
      issuer: der.required(issuer, der.TAG.sequence).bytes,
    },
  };
}
