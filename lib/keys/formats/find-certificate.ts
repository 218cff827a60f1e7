import { ECPAuthError } from "../../protocol/errors";
import { phrase, term, type Words } from "../../protocol/words";
import { MAX_ISSUER_BYTES, MAX_ISSUERS } from "../limits";
import type { PublicKey } from "../public-key";
import * as asn1 from "./asn1";

import { readCertifiedKey, readLink, readValidity } from "./certificate-outline";
import { isPrivate, type Part } from "./part";
import { toPem } from "./pem";

export function certificatesAmong(parts: Part[]): asn1.Node[] {
  return parts.flatMap((part) => (part.kind === "certificate" ? [part.node] : []));
}

export function toCertificatePem(certificate: asn1.Node): string {
  return toPem("CERTIFICATE", asn1.encoded(certificate));
}

/** The certificate for a key. After a renewal there may be several: the one that ends last. */
export async function findCertificate(
  certificates: asn1.Node[],
  key: PublicKey,
): Promise<asn1.Node | null> {
  let best: { certificate: asn1.Node; end: Date } | null = null;
  for (const certificate of certificates) {
    try {
      if ((await readCertifiedKey(certificate)).fingerprint !== key.fingerprint) continue;
      // This passes over one whose names are damaged.
      readLink(certificate);
      const end = readValidity(certificate).notAfter;
      if (!best || end > best.end) best = { certificate, end };
    } catch (error) {
      // An issuer's certificate may well be for a kind of key that we do not read.
      if (!(error instanceof ECPAuthError) || error.code === "server_unreachable") throw error;
    }
  }
  return best?.certificate ?? null;
}

/** The certificates that lead upward from the leaf by name, nearest first. Nothing is verified. */
export function findIssuers(leaf: asn1.Node, certificates: asn1.Node[]): asn1.Node[] {
  const own = readLink(leaf);
  const distinct = new Map(certificates.map((node) => [toCertificatePem(node), node]));
  const candidates = [...distinct.values()].flatMap((node) => {
    try {
      const link = readLink(node);
      // With one that bears the leaf's name, a reader could no longer tell which is the leaf.
      return [link.subject, link.issuer].includes(own.subject) ? [] : [{ node, ...link }];
    } catch {
      // A damaged one vouches for nothing, and must not cost the user their own.
      return [];
    }
  });

  const issuers: asn1.Node[] = [];
  let room = MAX_ISSUER_BYTES;
  // The loop also visits the names that it adds, each once.
  const wanted = new Set([own.issuer]);
  for (const name of wanted) {
    for (const { node, subject, issuer } of candidates) {
      if (subject !== name || node.blockLength > room || issuers.length === MAX_ISSUERS) continue;
      issuers.push(node);
      room -= node.blockLength;
      wanted.add(issuer);
    }
  }
  return issuers;
}

export const DAMAGED = phrase("certificates.damaged");

/** The sentence for a file that was chosen as a certificate and holds none. */
export function whyNoCertificate(parts: Part[]): Words {
  const wayOut = phrase("certificates.choose");
  if (parts.some(isPrivate)) return [phrase("certificates.onlyKey"), wayOut];
  const [first] = parts;
  if (first?.kind !== "other") return [phrase("certificates.none"), wayOut];
  return first.what
    ? [phrase("certificates.somethingElse", { what: term(first.what) }), wayOut]
    : DAMAGED;
}
