import { ECPAuthError, InvalidCertificateError } from "../protocol/errors";
import { explainNoCertificate } from "./formats/explain-no-certificate";
import { certificatesAmong, findCertificate, toCertificatePem } from "./formats/find-certificate";
import { Passphrase } from "./formats/passphrase";
import { rethrowAsRefusal } from "./formats/refusals";
import { unpackFile } from "./formats/unpack-file";
import type { OpenedKey } from "./open-key-file";

/**
 * The certificate for `key`, and nothing else, out of a file that may also hold private keys.
 * A page sends this in place of the file. Only a .p12 needs the passphrase.
 */
export async function extractCertificate(
  file: Uint8Array,
  key: OpenedKey,
  passphrase: string,
  secondPassphrase?: string,
): Promise<string> {
  const unpacked = await unpackFile(file, new Passphrase(passphrase, secondPassphrase)).catch(
    rethrowAsRefusal,
  );
  const parts = unpacked.map(({ value }) => value);
  const certificates = certificatesAmong(parts);
  if (certificates.length === 0) throw new InvalidCertificateError(explainNoCertificate(parts));
  const certificate = await findCertificate(certificates, key.publicKey);
  if (!certificate) throw new ECPAuthError("key_mismatch");
  return toCertificatePem(certificate);
}
