import type { Bytes } from "../bytes";
import type { PublicKey } from "../public-key";
import { signText, verifySignature } from "../signature";
import { damaged } from "./refusals";

export interface KeyPair {
  privateKey: CryptoKey;
  publicKey: PublicKey;
  /** For the code that writes key files. */
  pkcs8: Bytes;
  /** The numbers of which any one gives the key away. */
  secrets: Bytes[];
}

/** Not every WebCrypto checks that the two halves belong together. A trial signature does. */
export async function importKeyPair(
  key: Omit<KeyPair, "privateKey">,
  algorithm: EcKeyImportParams | RsaHashedImportParams,
): Promise<KeyPair> {
  const { subtle } = crypto;
  try {
    const privateKey = await subtle.importKey("pkcs8", key.pkcs8, algorithm, false, ["sign"]);
    const trial = "Do these two halves belong together?";
    const signature = await signText(privateKey, trial);
    if (await verifySignature(key.publicKey.spki, trial, signature)) return { ...key, privateKey };
  } catch (cause) {
    throw damaged(cause);
  }
  throw damaged();
}
