import { MAX_ISSUER_BYTES, MAX_ISSUERS } from "../limits";
import type * as asn1 from "./asn1";
import { readLink } from "./certificate-outline";
import { toCertificatePem } from "./find-certificate";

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
