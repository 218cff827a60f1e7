import "server-only";
import type { Certificate } from "@/lib/keys/read-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { MAX_PATH_CERTIFICATES } from "../pki/limits";
import { readPathCertificates, type PathCertificate } from "../pki/path-certificate";
import { readPerson, type Identity } from "../pki/read-identity";
import { checkAlgorithm, findValidPaths } from "../pki/validate-path";

export interface FoundPath {
  authority: CertificateAuthority;
  /** From the holder's certificate up to the authority's. */
  path: PathCertificate[];
  /** Other valid paths, such as through an intermediate that was issued again. */
  others: PathCertificate[][];
  holder: Identity;
  /** Of the holder's key. */
  fingerprint: string;
}

/**
 * The first of the authorities under which the certificate is valid, revocation aside. Null if
 * none of them issued it, and a refusal if one did and it breaks that one's rules.
 */
export async function findPath(
  authorities: CertificateAuthority[],
  { pem, issuers, publicKey: { fingerprint } }: Certificate,
  now: Date,
): Promise<FoundPath | null> {
  const [leaf] = readIfPossible(pem);
  if (!leaf) return null;
  const uploaded = issuers.slice(0, MAX_PATH_CERTIFICATES).flatMap(readIfPossible);
  let refusal: unknown;

  for (const authority of authorities) {
    try {
      const anchors = readPathCertificates(authority.certificate);
      const known = authority.intermediates.flatMap(readIfPossible);
      // It would otherwise pass for self-signed, and its holder be told to change their username.
      if ([...anchors, ...known].some((it) => it.subjectId === leaf.issuerId)) checkAlgorithm(leaf);
      const [path = [], ...others] = await findValidPaths({
        leaf,
        anchors,
        intermediates: [...known, ...uploaded],
        policies: authority.policies,
        now,
      });
      const holder = readPerson(leaf, authority.identityField);
      return { authority, path, others, holder, fingerprint };
    } catch (error) {
      if (!(error instanceof ECPAuthError)) throw error;
      if (error.code !== "untrusted_certificate") refusal ??= error;
    }
  }
  if (refusal) throw refusal;
  return null;
}

/** What is too odd to be part of a path may still do as a self-signed certificate. */
function readIfPossible(pem: string): PathCertificate[] {
  try {
    return readPathCertificates(pem);
  } catch (error) {
    if (error instanceof ECPAuthError) return [];
    throw error;
  }
}
