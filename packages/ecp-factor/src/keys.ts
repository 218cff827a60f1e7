import { readFile } from "@/lib/browser/form-values";
import { openKeyFile as openBytes, type OpenedKey } from "@/lib/keys/open-key-file";

export { createCertificate } from "@/lib/keys/create-certificate";
export { generateKeyFile } from "@/lib/keys/generate-key-file";
export { signChallenge, verifySignature } from "@/lib/keys/signature";
export * from "./errors";
export type { OpenedKey };

/** Opens a PEM, DER or PKCS#12 file. Some Java keystores have a second password on the key. */
export async function openKeyFile(
  file: Uint8Array | ArrayBuffer | Blob | string,
  passphrase = "",
  secondPassphrase?: string,
): Promise<OpenedKey> {
  const bytes = await readFile(new File([file as BlobPart], "key"));
  return openBytes(bytes, passphrase, secondPassphrase);
}
