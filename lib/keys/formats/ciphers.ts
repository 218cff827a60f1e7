import type { Bytes } from "../bytes";
import { load } from "./refusals";

/** A block cipher in CBC mode. */
export interface Cipher {
  family: "AES" | "DES" | "RC2";
  /** For DES, 8 is single DES, and 16 or 24 is 3DES. */
  keyBytes: number;
}

export function blockBytes(cipher: Cipher): number {
  return cipher.family === "AES" ? 16 : 8;
}

/** Null if the padding is wrong, which is how a wrong key usually shows. */
export async function decrypt(
  { family }: Cipher,
  key: Bytes,
  iv: Bytes,
  ciphertext: Bytes,
): Promise<Bytes | null> {
  if (family !== "AES") {
    const legacy = await load(import("./legacy-ciphers"));
    const decryptLegacy = family === "RC2" ? legacy.decryptRc2 : legacy.decryptDes;
    return unpad(decryptLegacy(key, iv, ciphertext));
  }
  if (key.length === 24) {
    // Chromium's WebCrypto has no AES-192.
    const { cbc } = await load(import("@noble/ciphers/aes.js"));
    return unpad(new Uint8Array(cbc(key, iv, { disablePadding: true }).decrypt(ciphertext)));
  }
  return decryptNatively({ name: "AES-CBC", iv }, key, ciphertext);
}

/** Null if the tag, which ends `ciphertext`, is wrong. With AES-192 it must have 16 bytes. */
export async function decryptGcm(
  key: Bytes,
  { iv, tagBytes }: { iv: Bytes; tagBytes: number },
  ciphertext: Bytes,
): Promise<Bytes | null> {
  if (key.length !== 24) {
    return decryptNatively({ name: "AES-GCM", iv, tagLength: 8 * tagBytes }, key, ciphertext);
  }
  const { gcm } = await load(import("@noble/ciphers/aes.js"));
  try {
    return new Uint8Array(gcm(key, iv).decrypt(ciphertext));
  } catch {
    return null;
  }
}

async function decryptNatively(
  algorithm: AesCbcParams | AesGcmParams,
  key: Bytes,
  ciphertext: Bytes,
): Promise<Bytes | null> {
  const aesKey = await crypto.subtle.importKey("raw", key, algorithm.name, false, ["decrypt"]);
  return crypto.subtle.decrypt(algorithm, aesKey, ciphertext).then(
    (plaintext) => new Uint8Array(plaintext),
    () => null,
  );
}

/** RFC 5652, 6.3 */
function unpad(padded: Bytes): Bytes | null {
  const length = padded.at(-1) ?? 0;
  const isPadded = length > 0 && padded.subarray(-length).every((byte) => byte === length);
  return isPadded ? padded.subarray(0, -length) : null;
}
