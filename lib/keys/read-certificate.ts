import { ECPAuthError, InvalidCertificateError } from "../protocol/errors";
import { phrase } from "../protocol/words";
import { digest, fromBinaryString, toHex, utf8, type Bytes } from "./bytes";
import * as asn1 from "./formats/asn1";
import { readFacts, type CertificateFacts } from "./formats/certificate-facts";
import { readCertifiedKey, readLink } from "./formats/certificate-outline";
import * as find from "./formats/find-certificate";
import { isPrivate } from "./formats/part";
import { splitFile } from "./formats/split-file";
import type { CertificateFields } from "./formats/x509-fields";
import { MAX_CERTIFICATE_BYTES } from "./limits";
import type { PublicKey } from "./public-key";

export interface Certificate extends CertificateFields {
  /** The leaf alone, written anew: nothing else of the uploaded file. */
  pem: string;
  /** The upload's other certificates, each in PEM. Nothing about them is checked. */
  issuers: string[];
  publicKey: PublicKey;
}

interface Candidate {
  node: asn1.Node;
  pem: string;
  subject: string;
  issuer: string;
}

/** Reads an upload. Whether the certificate suits an account is for `checkCertificate`. */
export async function readCertificate(file: Uint8Array | string): Promise<Certificate> {
  // Loaded only now, since the login page's server code imports this file.
  const { isAuthority, readFields } = await import("./formats/x509-fields");
  try {
    const parts = splitFile(typeof file === "string" ? utf8(file) : file);
    if (parts.some(isPrivate)) throw new ECPAuthError("private_key_uploaded");
    const nodes = find.certificatesAmong(parts);
    if (nodes.length === 0) throw new InvalidCertificateError(find.whyNoCertificate(parts));

    const distinct = new Map(nodes.map((node) => [find.toCertificatePem(node), node]));
    const chain = Array.from(distinct, ([pem, node]) => ({ node, pem, ...readLink(node) }));
    const { node, pem } = findLeaf(chain, isAuthority);
    if (node.blockLength > MAX_CERTIFICATE_BYTES) throw new ECPAuthError("key_file_over_limit");
    const issuers = [...distinct.keys()].filter((other) => other !== pem);
    return { ...readFields(node), pem, issuers, publicKey: await readCertifiedKey(node) };
  } catch (error) {
    throw toRefusal(error);
  }
}

/** The one that issued none of the others; failing that, the one of those that is no authority. */
function findLeaf(chain: Candidate[], isAuthority: (node: asn1.Node) => boolean): Candidate {
  const hasIssued = ({ subject }: Candidate): boolean =>
    chain.some((other) => other.issuer === subject && other.subject !== subject);
  const ends = chain.filter((candidate) => !hasIssued(candidate));
  const [leaf, rival] = ends.length === 1 ? ends : ends.filter(({ node }) => !isAuthority(node));
  if (leaf && !rival) return leaf;
  throw new InvalidCertificateError(phrase("certificates.notOneChain"));
}

function toRefusal(cause: unknown): ECPAuthError {
  if (cause instanceof ECPAuthError) {
    if (cause.code === "invalid_certificate" || cause.code === "private_key_uploaded") return cause;
    if (cause.code === "unsupported_key") {
      return new InvalidCertificateError([phrase("certificates.unsupportedKey"), cause.words]);
    }
    if (cause.code === "key_file_over_limit") {
      return new InvalidCertificateError(phrase("certificates.tooComplex"));
    }
  }
  return new InvalidCertificateError(find.DAMAGED, { cause });
}

const toDer = (pem: string): Bytes => fromBinaryString(atob(pem.replace(/-----.+/g, "")));

/** For a certificate that `readCertificate` has passed before, and at a fraction of its cost. */
export async function readStoredCertificate(
  pem: string,
): Promise<CertificateFacts & { publicKey: PublicKey }> {
  const node = asn1.decode(toDer(pem));
  return { ...readFacts(node), publicKey: await readCertifiedKey(node) };
}

/** Of one certificate in PEM, as `openssl x509 -fingerprint -sha256` prints it. */
export async function fingerprintCertificate(pem: string): Promise<string> {
  const hex = toHex(await digest(toDer(pem))).toUpperCase();
  return hex.replace(/..(?!$)/g, "$&:");
}
