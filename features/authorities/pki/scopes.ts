// A scope names a set of certificates: those of one kind, from one issuer and key, at one
// distribution point or at any. A list covers a certificate if they share one (RFC 5280, 6.3.3 b).
import { toHex, utf8 } from "@/lib/keys/bytes";
import * as der from "./der-reader";
import { itemsOf } from "./extensions";
import { type GeneralName, pointName, readPointNames } from "./general-names";
import { OID } from "./oids";
import type { PathCertificate } from "./path-certificate";
import { damage, Fault, unsupported } from "./refusals";

type Kind = "CA" | "end entity";
type Point = GeneralName | "whole";

/** A short name for these values, which a stranger cannot match with others. */
export async function digestOf(...values: unknown[]): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", utf8(JSON.stringify(values)));
  return toHex(new Uint8Array(digest, 0, 16));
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
