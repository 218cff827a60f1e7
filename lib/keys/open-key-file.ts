import { toCertificatePem } from "./formats/find-certificate";
import { type OtherEntries, type Protection, readKeyFile } from "./formats/read-key-file";
import type { PublicKey } from "./public-key";

/** Plain data, so a worker can post it. */
export interface OpenedKey {
  /** It signs, and cannot be exported. */
  privateKey: CryptoKey;
  publicKey: PublicKey;
  /** The certificate in the file that is for this key. */
  certificatePem: string | null;
  /** The file's other certificates, among which its issuers may be. */
  otherCertificatePems?: string[];
  /** "none" if any private key in the file can be read without a secret. */
  protection: Protection;
  /** Absent for a key that was not read from a file. */
  otherEntries?: OtherEntries;
}

/** Opens any file that docs/key-files.md lists. The content decides the format. */
export async function openKeyFile(
  file: Uint8Array,
  passphrase: string,
  secondPassphrase?: string,
): Promise<OpenedKey> {
  const read = await readKeyFile(file, passphrase, secondPassphrase);
  const { privateKey, publicKey, certificate, protection, otherEntries } = read;
  const certificatePem = certificate && toCertificatePem(certificate);
  const all = [...new Set(read.chain.map(toCertificatePem))];
  const otherCertificatePems = all.filter((pem) => pem !== certificatePem);
  return { privateKey, publicKey, certificatePem, otherCertificatePems, protection, otherEntries };
}
