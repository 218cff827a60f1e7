// Who may answer for a certificate: its issuer, or a responder that it appointed (RFC 6960, 4.2.2.2).
import { fromHex } from "@/lib/keys/bytes";
import { isValidAt } from "@/lib/protocol/time";
import { type CertificateFields, readCertificateFields } from "./certificate-fields";
import * as der from "./der-reader";
import { comparableName, readName } from "./distinguished-name";
import { checkCritical, findExtension, itemsOf } from "./extensions";
import { MAX_OCSP_CERTIFICATES } from "./limits";
import { COMMON_EXTENSIONS, OID } from "./oids";
import { Fault, predicateOf } from "./refusals";
import type { Link } from "./scopes";
import { isSignedBy, type Signed } from "./signed";

/** digitalSignature and nonRepudiation, either of which responders use. */
const SIGNING_BITS = 0xc0;

export async function checkResponder(
  answer: Signed,
  certificates: der.Element[],
  link: Link,
  now: Date,
): Promise<void> {
  if (await isSignedBy(answer, fromHex(link.ocsp.issuerSpki))) return;
  let fault: Fault | undefined;
  for (const certificate of certificates.slice(0, MAX_OCSP_CERTIFICATES)) {
    try {
      const responder = readCertificateFields(certificate);
      if (await isSignedBy(answer, responder.spki))
        return await checkAppointment(responder, link, now);
    } catch (cause) {
      fault ??= new Fault(["comes from a responder whose certificate", predicateOf(cause)], {
        cause,
      });
    }
  }
  throw fault ?? new Fault("is not signed by the certificate's issuer, or by its responder");
}

async function checkAppointment(
  responder: CertificateFields,
  link: Link,
  now: Date,
): Promise<void> {
  const { issuerName, signed, serial, extensions } = responder;
  const issuerId = comparableName(readName(der.decode(fromHex(link.ocsp.issuerName))));
  const isIssued =
    comparableName(issuerName) === issuerId &&
    (await isSignedBy(signed, fromHex(link.ocsp.issuerSpki)));
  if (!isIssued) throw new Fault("is not signed by the same issuer");
  if (serial === link.serial) throw new Fault("is the one in question");
  if (!isValidAt(responder, now)) throw new Fault("has expired or is not yet valid");
  if (!itemsOf(extensions, OID.extendedKeyUsage).map(der.oid).includes(OID.ocspSigning)) {
    throw new Fault("lacks the extended key usage OCSPSigning");
  }
  const usage = findExtension(extensions, OID.keyUsage);
  if (usage && !((der.required(usage, der.TAG.bits).content[1] ?? 0) & SIGNING_BITS)) {
    throw new Fault("has a key usage without digitalSignature");
  }
  checkCritical(extensions, [...COMMON_EXTENSIONS, OID.ocspNoCheck]);
}
