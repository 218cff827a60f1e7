// The starter's functions, with types that need none of its libraries.
import { readFile } from "@/lib/browser/form-values";
import * as certificates from "@/lib/keys/create-certificate";
import * as generating from "@/lib/keys/generate-key-file";
import * as opening from "@/lib/keys/open-key-file";
import * as signatures from "@/lib/keys/signature";

export * from "./errors";

export interface OpenedKey {
  /** It signs, and cannot be exported. */
  privateKey: CryptoKey;
  publicKey: {
    /** Null for an RSA key. */
    curve: "P-256" | "P-384" | "P-521" | null;
    /** The SubjectPublicKeyInfo, in DER. */
    spki: Uint8Array<ArrayBuffer>;
    /** SHA-256 of `spki`, in hex. */
    fingerprint: string;
  };
  /** The certificate in the file that is for this key. */
  certificatePem: string | null;
  /** How well the file is encrypted. */
  protection: "none" | "weak" | "strong";
}

/** Opens a PEM, DER or PKCS#12 file. Some Java keystores have a second password on the key. */
export async function openKeyFile(
  file: Uint8Array | ArrayBuffer | Blob | string,
  passphrase: string = "",
  secondPassphrase?: string,
): Promise<OpenedKey> {
  const bytes = await readFile(new File([file as BlobPart], "key"));
  return opening.openKeyFile(bytes, passphrase, secondPassphrase);
}

/** A new P-256 key: its encrypted file, and the key ready to sign. */
export const generateKeyFile: (passphrase: string) => Promise<{ keyPem: string; key: OpenedKey }> =
  generating.generateKeyFile;

/** A self-signed certificate, in PEM. */
export const createCertificate: (
  key: OpenedKey,
  terms: { username: string; notBefore: Date; notAfter: Date },
) => Promise<string> = certificates.createCertificate;

/** The signature in hex. It refuses any text that is not a challenge's nonce. */
export const signChallenge: (privateKey: CryptoKey, nonce: string) => Promise<string> =
  signatures.signChallenge;

/** False, never an exception, for a malformed key or signature. */
export const verifySignature: (
  spki: Uint8Array,
  text: string,
  signature: string,
) => Promise<boolean> = signatures.verifySignature;
