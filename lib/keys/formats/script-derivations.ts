// Loaded on demand: the key derivations that WebCrypto lacks, over @noble/hashes.
import { hmac as nobleHmac } from "@noble/hashes/hmac.js";
import { md5, sha1 } from "@noble/hashes/legacy.js";
import { pbkdf2Async } from "@noble/hashes/pbkdf2.js";
import { scryptAsync } from "@noble/hashes/scrypt.js";
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from "@noble/hashes/sha2.js";
import { type Bytes, concat } from "../bytes";
import { MAX_SCRYPT_BYTES } from "../limits";
import type { Hash } from "./hashes";
import { rethrowAsRefusal } from "./refusals";

const FUNCTIONS = {
  MD5: md5,
  "SHA-1": sha1,
  "SHA-224": sha224,
  "SHA-256": sha256,
  "SHA-384": sha384,
  "SHA-512": sha512,
  "SHA-512/224": sha512_224,
  "SHA-512/256": sha512_256,
};

export interface Stretching {
  hash: Hash;
  salt: Bytes;
  rounds: number;
}

export function hmac(hash: Hash, key: Bytes, data: Bytes): Bytes {
  return new Uint8Array(nobleHmac(FUNCTIONS[hash.name], key, data));
}

/** RFC 8018, 5.1 */
export function pbkdf1(password: Bytes, { hash, salt, rounds }: Stretching): Bytes {
  let block: Uint8Array = concat([password, salt]);
  for (let round = 0; round < rounds; round++) block = FUNCTIONS[hash.name](block);
  return new Uint8Array(block);
}

export async function pbkdf2(password: Bytes, from: Stretching, length: number): Promise<Bytes> {
  const options = { c: from.rounds, dkLen: length };
  return new Uint8Array(await pbkdf2Async(FUNCTIONS[from.hash.name], password, from.salt, options));
}

export async function scrypt(
  password: Bytes,
  { salt, ...costs }: { salt: Bytes; N: number; r: number; p: number },
  length: number,
): Promise<Bytes> {
  const options = { ...costs, dkLen: length, maxmem: 2 * MAX_SCRYPT_BYTES };
  return new Uint8Array(await scryptAsync(password, salt, options).catch(rethrowAsRefusal));
}

/** OpenSSL's EVP_BytesToKey as `DEK-Info` uses it: MD5, one round, salted with the IV's start. */
export function bytesToKey(password: Bytes, iv: Bytes, length: number): Bytes {
  const first = md5(concat([password, iv.subarray(0, 8)]));
  const second = md5(concat([first, password, iv.subarray(0, 8)]));
  return concat([first, second]).slice(0, length);
}

const PURPOSES = { key: 1, iv: 2, mac: 3 };

/** RFC 7292, appendix B.2. */
export function pkcs12Derive(
  password: Bytes,
  { hash, salt, rounds }: Stretching,
  purpose: keyof typeof PURPOSES,
  length: number,
): Bytes {
  const digest = FUNCTIONS[hash.name];
  const size = digest.blockLen;
  const fillBlocks = (bytes: Uint8Array): Bytes =>
    new Uint8Array(Math.ceil(bytes.length / size) * size).map(
      (_, i) => bytes[i % bytes.length] ?? 0,
    );

  const diversifier = new Uint8Array(size).fill(PURPOSES[purpose]);
  const input = concat([fillBlocks(salt), fillBlocks(password)]);
  let output = new Uint8Array();
  while (output.length < length) {
    let block: Uint8Array = concat([diversifier, input]);
    for (let round = 0; round < rounds; round++) block = digest(block);
    output = concat([output, block]);

    // Step 6C: each block of the input, as a big-endian number, grows by the output plus one.
    const addend = fillBlocks(block);
    for (let start = 0; start < input.length; start += size) {
      for (let i = size - 1, carry = 1; i >= 0; i--, carry >>= 8) {
        carry += (input[start + i] ?? 0) + (addend[i] ?? 0);
        input[start + i] = carry;
      }
    }
  }
  return output.slice(0, length);
}
