// Loaded on demand, and only ever to decrypt. Both leave the padding in place.
import "node-forge/lib/des.js";
import forge from "node-forge/lib/forge.js";
import "node-forge/lib/rc2.js";
import { type Bytes, concat, fromBinaryString, toBinaryString } from "../bytes";

export function decryptDes(key: Bytes, iv: Bytes, ciphertext: Bytes): Bytes {
  // Two-key 3DES uses its first key again as the third, and one key three times is single DES.
  const threeKeys = concat([key, key, key]).subarray(0, 24);
  const cipher = forge.cipher.createDecipher("3DES-CBC", toBinaryString(threeKeys));
  cipher.start({ iv: toBinaryString(iv) });
  cipher.update(forge.util.createBuffer(toBinaryString(ciphertext)));
  return fromBinaryString(cipher.output.getBytes());
}

export function decryptRc2(key: Bytes, iv: Bytes, ciphertext: Bytes): Bytes {
  const cipher = forge.rc2.createDecryptionCipher(toBinaryString(key), key.length * 8);
  cipher.start(toBinaryString(iv));
  cipher.update(forge.util.createBuffer(toBinaryString(ciphertext)));
  return fromBinaryString(cipher.output.getBytes());
}
