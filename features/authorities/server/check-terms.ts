import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isValidAt } from "@/lib/protocol/time";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { isOid } from "../pki/oids";
import { readPathCertificates, type PathCertificate } from "../pki/path-certificate";
import { isIdentityField } from "../pki/read-identity";
import { checkAuthority } from "../pki/validate-path";

/** What the operator says of an authority. With no URL, its revocations are not checked. */
export type Terms = Pick<
  CertificateAuthority,
  "name" | "certificate" | "intermediates" | "identityField" | "policies" | "crlUrls" | "ocspUrls"
>;

const NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N} ._-]{0,62}[\p{L}\p{M}\p{N}])?$/u;

/** Refuses terms under which nobody could ever sign in. */
export function checkTerms(terms: Terms, now: Date): void {
  if (!NAME.test(terms.name)) {
    refuse("An authority's name has 1 to 64 letters and digits, with spaces and . _ - between.");
  }
  if (!isIdentityField(terms.identityField)) {
    refuse("The identity is serialNumber, email, upn, subject or an OID such as 2.5.4.45.");
  }
  if (!terms.policies.every(isOid)) refuse("A policy is an OID, such as 0.4.0.2042.1.2.");
  [...terms.crlUrls, ...terms.ocspUrls].forEach(checkUrl);

  const [anchor, other] = readPathCertificates(terms.certificate);
  if (!anchor || other) {
    refuse(
      "That file holds several certificates. Give the one to trust, and the rest with --chain.",
    );
  }
  const intermediates = terms.intermediates.flatMap((pem) => readPathCertificates(pem));
  for (const certificate of [anchor, ...intermediates]) checkIssuer(certificate, now);
}

function checkUrl(text: string): void {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.username || url?.password) refuse("A URL cannot hold a user or a password.");
  if (!url || !/^https?:$/.test(url.protocol) || /[^\S ]/.test(text)) {
    refuse(`${JSON.stringify(text)} is no http:// or https:// URL. LDAP is not supported.`);
  }
}

function checkIssuer(certificate: PathCertificate, now: Date): void {
  if (!certificate.isAuthority) {
    refuse(`“${certificate.subject}” is no CA's certificate: it lacks basicConstraints CA:TRUE.`);
  }
  checkAuthority(certificate);
  if (isValidAt(certificate, now)) return;
  refuse(`“${certificate.subject}” has expired, or is not valid yet.`);
}

function refuse(sentence: string): never {
  throw new ECPAuthError("invalid_request", sentence);
}
