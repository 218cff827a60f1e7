import { ECPAuthError } from "../../protocol/errors";
import type { PublicKey } from "../public-key";
import * as asn1 from "./asn1";
import { readLink, readValidity } from "./certificate-outline";
import { readCertifiedKey } from "./certified-key";
import type { Part } from "./part";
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
