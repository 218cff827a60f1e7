// A scope names a set of certificates: those of one kind, from one issuer and key, at one
// distribution point or at any. A list covers a certificate if they share one (RFC 5280, 6.3.3 b).
import { digest, toHex, utf8 } from "@/lib/keys/bytes";
import * as der from "./der-reader";
import { type GeneralName, pointName, readPointNames } from "./distinguished-name";
import { itemsOf } from "./extensions";
import { OID } from "./oids";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal, damage, Fault, unsupported } from "./refusals";

type Kind = "CA" | "end entity";
type Point = GeneralName | "whole";

/** A short name for these values, which a stranger cannot match with others. */
export async function digestOf(...values: unknown[]): Promise<string> {
  return toHex((await digest(utf8(JSON.stringify(values)))).subarray(0, 16));
}

export function certificateScopes(
  certificate: PathCertificate,
  signers: PathCertificate[],
): Promise<string[]> {
  const { extensions, issuerName, isAuthority } = certificate;
  const named = itemsOf(extensions, OID.crlDistributionPoints).flatMap((point) => {
    const [name, restriction] = der.children(point);
    // A point for only some reasons, or with another issuer, cannot vouch alone.
    const isPlain = name?.tag === der.constructed(0) && !restriction;
    return isPlain ? readPointNames(name, issuerName) : [];
  });
  const points: Point[] = ["whole", pointName(issuerName), ...named];
  return scopesOf(signers, [isAuthority ? "CA" : "end entity"], points);
}

/** `point` is the list's issuingDistributionPoint extension (RFC 5280, 5.2.5). */
export function listScopes(
  signer: PathCertificate,
  point: der.Element | undefined,
): Promise<string[]> {
  const fields = point ? der.children(point) : [];
  const name = der.take(fields, der.constructed(0));
  const [onlyUsers, onlyAuthorities, someReasons, indirect, onlyAttributes] = [1, 2, 3, 4, 5].map(
    (tagNumber) => der.take(fields, der.primitive(tagNumber)),
  );
  if (fields.length > 0) throw damage();
  if (someReasons) throw unsupported("covers only some reasons (onlySomeReasons)");
  if (der.isTrue(indirect)) throw unsupported("is an indirect list");
  if (der.isTrue(onlyAttributes)) throw new Fault("covers only attribute certificates");

  const kinds: Kind[] = [];
  if (!der.isTrue(onlyUsers)) kinds.push("CA");
  if (!der.isTrue(onlyAuthorities)) kinds.push("end entity");
  return scopesOf([signer], kinds, name ? readPointNames(name, signer.subjectName) : ["whole"]);
}

async function scopesOf(
  signers: PathCertificate[],
  kinds: Kind[],
  points: Point[],
): Promise<string[]> {
  const digests = signers.flatMap(({ holderId }) =>
    kinds.flatMap((kind) => points.map((point) => digestOf(holderId, kind, point))),
  );
  return [...new Set(await Promise.all(digests))].sort();
}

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
      // The one hash that all responders take (RFC 5019, 2.1.1). It only names the issuer.
      issuerNameHash: toHex(await digest(written.issuer, "SHA-1")),
      issuerKeyHash: toHex(await digest(der.bits(issuerKey), "SHA-1")),
      serialNumber: toHex(written.serial),
      issuerName: toHex(written.issuer),
      issuerSpki: toHex(issuer.spki),
    },
  };
}
