import { type Bytes, toHex } from "@/lib/keys/bytes";
import * as der from "./der-reader";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal } from "./refusals";
import { certificateScopes, digestOf } from "./scopes";

/** All that a revocation check needs of one certificate in a path. It survives JSON. */
export interface Link {
  /** Unique for the issuer's name and key, and the serial number. */
  id: string;
  serial: string;
  scopes: string[];
  /** In hex: the parts of a CertID (RFC 6960, 4.1.1), then the issuer's name and key as DER. */
  ocsp: {
    issuerNameHash: string;
    issuerKeyHash: string;
    serialNumber: string;
    issuerName: string;
    issuerSpki: string;
  };
}

/** One link for each certificate of a validated path but its anchor, leaf first. */
export async function describeLinks(path: PathCertificate[]): Promise<Link[]> {
  const [certificate, issuer, ...higher] = path;
  if (!certificate || !issuer) return [];
  const link = await describeLink(certificate, issuer, higher).catch((fault: unknown) => {
    throw certificateRefusal(certificate, fault);
  });
  return [link, ...(await describeLinks(path.slice(1)))];
}

async function describeLink(
  certificate: PathCertificate,
  issuer: PathCertificate,
  higher: PathCertificate[],
): Promise<Link> {
  const { serial, written } = certificate;
  // A CA that changed its key may sign its lists with the other one in this path (RFC 5280, 6.3.3 f).
  const otherKeys = higher.filter(({ subjectId }) => subjectId === issuer.subjectId);
  const [, issuerKey] = der.children(der.decode(issuer.spki));
  return {
    id: await digestOf(issuer.holderId, serial),
    serial,
    scopes: await certificateScopes(certificate, [issuer, ...otherKeys]),
    ocsp: {
      issuerNameHash: await sha1(written.issuer),
      issuerKeyHash: await sha1(der.bits(issuerKey)),
      serialNumber: toHex(written.serial),
      issuerName: toHex(written.issuer),
      issuerSpki: toHex(issuer.spki),
    },
  };
}

/** The one hash that all responders take (RFC 5019, 2.1.1). It names the issuer, and proves nothing. */
async function sha1(bytes: Bytes): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-1", bytes)));
}
