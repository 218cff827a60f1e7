import { encryptKey } from "@/lib/keys/formats/encrypt-key";
import { toCertificatePem } from "@/lib/keys/formats/find-certificate";
import { toPem } from "@/lib/keys/formats/pem";
import { readKeyFile } from "@/lib/keys/formats/read-key-file";

/** The same key in our own format, followed by the file's certificates, the key's own first. */
export async function changePassphrase(
  file: Uint8Array,
  passphrase: string,
  newPassphrase: string,
  secondPassphrase?: string,
): Promise<string> {
  const { pkcs8, certificate, chain } = await readKeyFile(file, passphrase, secondPassphrase);
  const keyPem = toPem("ENCRYPTED PRIVATE KEY", await encryptKey(pkcs8, newPassphrase));
  const certificates = (certificate ? [certificate, ...chain] : chain).map(toCertificatePem);
  return [keyPem, ...new Set(certificates)].join("");
}
