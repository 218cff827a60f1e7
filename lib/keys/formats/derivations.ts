// The key derivations of PBES2 and PBMAC1, with what each costs and how well it resists guessing.
import { phrase } from "../../protocol/words";
import type { Bytes } from "../bytes";
import { MAX_NATIVE_ROUNDS, MAX_SCRIPT_ROUNDS, MAX_SCRYPT_BYTES } from "../limits";
import * as asn1 from "./asn1";
import { type Hash, readHash, SHA1 } from "./hashes";
import { OID } from "./oids";
import { damaged, load, overLimit, unsupportedAlgorithm } from "./refusals";
import type { Stretching } from "./script-derivations";

/** What we write, and the least that counts as strong with SHA-256. */
export const STRONG_ROUNDS = 600_000;
const STRONG_SCRYPT_BYTES = 64 * 1024 * 1024;
const LONGEST_KEY_BYTES = 128;

export interface Derivation {
  cost: number;
  isStrong: boolean;
  derive(password: Bytes): Promise<Bytes>;
}

/** With no `keyBytes`, the parameters must state the length, as PBMAC1's do. */
export function readDerivation(algorithm: asn1.Node | undefined, keyBytes?: number): Derivation {
  const { id, value } = asn1.identified(algorithm);
  if (id === OID.pbkdf2) return readPbkdf2(asn1.children(value), keyBytes);
  if (id === OID.scrypt) return readScrypt(asn1.children(value), keyBytes);
  throw unsupportedAlgorithm(id);
}

export function hasStrongRounds(hash: Hash, rounds: number): boolean {
  if (hash.bytes <= 20) return rounds >= 1_300_000;
  return rounds >= (hash.bytes >= 48 ? 210_000 : STRONG_ROUNDS);
}

export async function pbkdf2(password: Bytes, from: Stretching, length: number): Promise<Bytes> {
  const { hash, salt, rounds } = from;
  if (!hash.isNative) {
    return (await load(import("./script-derivations"))).pbkdf2(password, from, length);
  }
  // Some browsers refuse an empty key. HMAC pads its key with zeros, so one zero is the same.
  const secret = password.length > 0 ? password : new Uint8Array(1);
  const key = await crypto.subtle.importKey("raw", secret, "PBKDF2", false, ["deriveBits"]);
  const algorithm = { name: "PBKDF2", hash: hash.name, salt, iterations: rounds };
  return new Uint8Array(await crypto.subtle.deriveBits(algorithm, key, length * 8));
}

/** RFC 8018, A.2 */
function readPbkdf2([salt, iterations, ...optional]: asn1.Node[], keyBytes?: number): Derivation {
  const prf = optional.find((field) => asn1.typeOf(field) === "sequence");
  const hash = prf ? readHash(prf) : SHA1;
  const rounds = asn1.count(iterations);
  const from = { hash, rounds, salt: asn1.content(salt) };
  const length = keyBytes ?? readKeyLength(optional[0]);
  return {
    cost: rounds / (hash.isNative ? MAX_NATIVE_ROUNDS : MAX_SCRIPT_ROUNDS),
    isStrong: hasStrongRounds(hash, rounds),
    derive: (password) => pbkdf2(password, from, length),
  };
}

/** RFC 7914, section 7 */
function readScrypt([salt, n, r, p, keyLength]: asn1.Node[], keyBytes?: number): Derivation {
  const from = { salt: asn1.content(salt), N: asn1.count(n), r: asn1.count(r), p: asn1.count(p) };
  const length = keyBytes ?? readKeyLength(keyLength);
  const memoryBytes = 128 * from.N * from.r;
  if (memoryBytes > MAX_SCRYPT_BYTES) throw overLimit(phrase("keyFiles.tooMuchMemory"));
  return {
    // Each of the r × p blocks also passes through PBKDF2, which outweighs a small N.
    cost: (128 * Math.max(from.N, 64) * from.r * from.p) / MAX_SCRYPT_BYTES,
    isStrong: memoryBytes * from.p >= STRONG_SCRYPT_BYTES,
    derive: async (password) =>
      (await load(import("./script-derivations"))).scrypt(password, from, length),
  };
}

function readKeyLength(node: asn1.Node | undefined): number {
  const length = asn1.count(node);
  // A MAC key of a byte or two would let wrong passphrases pass.
  if (length < 16 || length > LONGEST_KEY_BYTES) throw damaged();
  return length;
}
