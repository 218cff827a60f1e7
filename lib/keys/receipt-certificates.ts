// A receipt's signature covers only its text. So its certificates must vouch for each other, or
// whoever holds the file could edit the names in them.
import { ECPAuthError } from "../protocol/errors";
import { phrase } from "../protocol/words";
import * as asn1 from "./formats/asn1";
import { readFacts } from "./formats/certificate-facts";
import { readCertifiedKey } from "./formats/certificate-outline";
import { splitPem, type PemBlock } from "./formats/pem";

interface Link {
  subject: string;
  issuer: string;
  spki: Uint8Array;
  /** Nothing if it is signed by an algorithm that WebCrypto lacks. */
  isSignedBy(spki: Uint8Array): Promise<boolean | undefined>;
}

/**
 * Checks that each certificate is signed by the next, or that a lone one is signed by itself if it
 * says so. It gives false if there is nothing to check it by: its issuer is not in the receipt.
 */
export async function verifyCertificates(certificate: string, chain = ""): Promise<boolean> {
  const { blocks } = splitPem(certificate + chain);
  const [own = altered(), ...issuers] = await Promise.all(blocks.map(readLink)).catch(altered);
  if (!chain) {
    const isSigned = own.issuer === own.subject ? await own.isSignedBy(own.spki) : undefined;
    return isSigned === false ? altered() : isSigned === true;
  }
  let link = own;
  for (const issuer of issuers) {
    if (link.issuer !== issuer.subject || !(await link.isSignedBy(issuer.spki))) altered();
    link = issuer;
  }
  return issuers.length > 0 || altered();
}

function altered(cause?: unknown): never {
  const reason = phrase("receipts.alteredCertificate");
  throw new ECPAuthError("invalid_receipt", phrase("receipts.invalid", { reason }), { cause });
}

async function readLink({ bytes }: PemBlock): Promise<Link> {
  if (!bytes) altered();
  const x509 = await import("./formats/x509-library");
  const node = asn1.decode(bytes);
  const { subject, issuer } = readFacts(node);
  const certificate = new x509.X509Certificate(bytes);
  const { name, hash } = certificate.signatureAlgorithm;
  const isKnown = /^(ECDSA|RSASSA-PKCS1-v1_5|RSA-PSS) SHA-(1|256|384|512)$/.test(
    `${name} ${hash?.name}`,
  );
  return {
    subject: fold(subject),
    issuer: fold(issuer),
    spki: (await readCertifiedKey(node)).spki,
    async isSignedBy(spki) {
      if (!isKnown) return undefined;
      const publicKey = new x509.PublicKey(spki.slice());
      return certificate.verify({ publicKey, signatureOnly: true }).catch(() => false);
    },
  };
}

/** Issuers differ in case, spacing and the order of a name's parts (RFC 5280, 7.1). */
function fold(name: string): string {
  const parts = name.normalize("NFKC").toUpperCase().toLowerCase().split(", ");
  return parts
    .map((part) => part.replace(/[^\p{L}\p{N}=]/gu, ""))
    .sort()
    .join();
}
