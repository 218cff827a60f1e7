// Turns each way of encrypting with a passphrase into a lock that opens to a SEQUENCE.
import type { Bytes } from "../bytes";
import { MAX_SCRIPT_ROUNDS } from "../limits";
import * as asn1 from "./asn1";
import { blockBytes, type Cipher, decrypt, decryptGcm } from "./ciphers";
import { readDerivation } from "./derivations";
import { type Hash, MD5, SHA1 } from "./hashes";
import { OID } from "./oids";
import type { Lock } from "./passphrase";
import * as refusals from "./refusals";

type Ciphers = Partial<Record<string, Cipher>>;
type Scheme = Lock<asn1.Node>;
type Pbes1 = { hash: Hash; family: Cipher["family"] };
type Decrypt = (key: Bytes) => Promise<Bytes | null>;

const PBES2_CIPHERS: Ciphers = {
  "2.16.840.1.101.3.4.1.2": { family: "AES", keyBytes: 16 },
  "2.16.840.1.101.3.4.1.22": { family: "AES", keyBytes: 24 },
  [OID.aes256Cbc]: { family: "AES", keyBytes: 32 },
  "1.2.840.113549.3.7": { family: "DES", keyBytes: 24 },
  "1.3.14.3.2.7": { family: "DES", keyBytes: 8 },
};

const GCM_CIPHERS: Ciphers = {
  "2.16.840.1.101.3.4.1.6": { family: "AES", keyBytes: 16 },
  "2.16.840.1.101.3.4.1.26": { family: "AES", keyBytes: 24 },
  "2.16.840.1.101.3.4.1.46": { family: "AES", keyBytes: 32 },
};

/** RFC 8018, A.3 */
const PBES1_SCHEMES: Partial<Record<string, Pbes1>> = {
  "1.2.840.113549.1.5.3": { hash: MD5, family: "DES" },
  "1.2.840.113549.1.5.6": { hash: MD5, family: "RC2" },
  "1.2.840.113549.1.5.10": { hash: SHA1, family: "DES" },
  "1.2.840.113549.1.5.11": { hash: SHA1, family: "RC2" },
};

/** RFC 7292, appendix C */
const PKCS12_CIPHERS: Ciphers = {
  "1.2.840.113549.1.12.1.3": { family: "DES", keyBytes: 24 },
  "1.2.840.113549.1.12.1.4": { family: "DES", keyBytes: 16 },
  "1.2.840.113549.1.12.1.5": { family: "RC2", keyBytes: 16 },
  "1.2.840.113549.1.12.1.6": { family: "RC2", keyBytes: 5 },
};

const DEK_INFO_CIPHERS: Ciphers = {
  "AES-128-CBC": { family: "AES", keyBytes: 16 },
  "AES-192-CBC": { family: "AES", keyBytes: 24 },
  "AES-256-CBC": { family: "AES", keyBytes: 32 },
  "DES-EDE3-CBC": { family: "DES", keyBytes: 24 },
  "DES-CBC": { family: "DES", keyBytes: 8 },
};

export function readScheme(algorithm: asn1.Node | undefined, ciphertext: Bytes): Scheme {
  const { id, value } = asn1.identified(algorithm);
  if (id === OID.pbes2) return pbes2(asn1.children(value), ciphertext);
  const scheme = PBES1_SCHEMES[id];
  if (scheme) return pbes1(scheme, asn1.children(value), ciphertext);
  const cipher = PKCS12_CIPHERS[id];
  if (!cipher) throw refusals.unsupportedAlgorithm(id);
  return pkcs12Scheme(cipher, asn1.children(value), ciphertext);
}

export function dekInfoScheme(cipherName: string, iv: Bytes, ciphertext: Bytes): Scheme {
  const cipher = DEK_INFO_CIPHERS[cipherName];
  if (!cipher) throw refusals.unsupportedEncryption(cipherName);
  checkLengths(cipher, ciphertext, iv);
  return {
    encoding: "utf8",
    cost: 0,
    isStrong: false,
    async attempt(password) {
      const { bytesToKey } = await refusals.load(import("./script-derivations"));
      const key = bytesToKey(password, iv, cipher.keyBytes);
      return toSequence(await decrypt(cipher, key, iv, ciphertext));
    },
  };
}

/** RFC 8018, A.4 */
function pbes2([kdf, encryption]: asn1.Node[], ciphertext: Bytes): Scheme {
  const { id, value } = asn1.identified(encryption);
  const cipher = PBES2_CIPHERS[id] ?? GCM_CIPHERS[id];
  if (!cipher) throw refusals.unsupportedAlgorithm(id);
  const open = (GCM_CIPHERS[id] ? readGcm : readCbc)(cipher, value, ciphertext);
  const { cost, isStrong, derive } = readDerivation(kdf, cipher.keyBytes);
  return {
    encoding: "utf8",
    cost,
    isStrong: isStrong && cipher.family === "AES",
    attempt: async (password) => toSequence(await open(await derive(password))),
  };
}

function readCbc(cipher: Cipher, parameters: asn1.Node | undefined, ciphertext: Bytes): Decrypt {
  const iv = asn1.content(parameters);
  checkLengths(cipher, ciphertext, iv);
  return (key) => decrypt(cipher, key, iv, ciphertext);
}

/** RFC 5084, 3.2. PyCryptodome writes the nonce alone, and means a whole tag. */
function readGcm({ keyBytes }: Cipher, parameters: asn1.Node | undefined, data: Bytes): Decrypt {
  const isBare = asn1.typeOf(parameters) === "octets";
  const [nonce, tagLength] = isBare ? [parameters] : asn1.children(parameters);
  const iv = asn1.content(nonce);
  const tagBytes = isBare ? 16 : tagLength ? asn1.count(tagLength) : 12;
  if (iv.length < 8 || tagBytes < 12 || tagBytes > 16 || data.length <= tagBytes)
    throw refusals.damaged();
  if (keyBytes === 24 && tagBytes < 16)
    throw refusals.unconvertible("AES-192-GCM with a short tag");
  return (key) => decryptGcm(key, { iv, tagBytes }, data);
}

/** RFC 8018, 6.1.2 */
function pbes1({ hash, family }: Pbes1, [salt, rounds]: asn1.Node[], data: Bytes): Scheme {
  const cipher = { family, keyBytes: 8 };
  const from = { hash, salt: asn1.content(salt), rounds: asn1.count(rounds) };
  checkLengths(cipher, data);
  return {
    encoding: "utf8",
    cost: from.rounds / MAX_SCRIPT_ROUNDS,
    isStrong: false,
    async attempt(password) {
      const derived = (await refusals.load(import("./script-derivations"))).pbkdf1(password, from);
      return toSequence(await decrypt(cipher, derived.slice(0, 8), derived.slice(8, 16), data));
    },
  };
}

function pkcs12Scheme(cipher: Cipher, [salt, rounds]: asn1.Node[], data: Bytes): Scheme {
  const from = { hash: SHA1, salt: asn1.content(salt), rounds: asn1.count(rounds) };
  checkLengths(cipher, data);
  // The rounds run once for each digest's worth of key, and once more for the IV.
  const passes = Math.ceil(cipher.keyBytes / SHA1.bytes) + 1;
  return {
    encoding: "bmp",
    cost: (passes * from.rounds) / MAX_SCRIPT_ROUNDS,
    isStrong: false,
    async attempt(password) {
      const { pkcs12Derive } = await refusals.load(import("./script-derivations"));
      const key = pkcs12Derive(password, from, "key", cipher.keyBytes);
      const iv = pkcs12Derive(password, from, "iv", blockBytes(cipher));
      return toSequence(await decrypt(cipher, key, iv, data));
    },
  };
}

/** No passphrase could open these, so they must not be blamed on the passphrase. */
function checkLengths(cipher: Cipher, ciphertext: Bytes, iv?: Bytes): void {
  const size = blockBytes(cipher);
  if (ciphertext.length === 0 || ciphertext.length % size !== 0) throw refusals.damaged();
  if (iv && iv.length !== size) throw refusals.damaged();
}

/** One wrong passphrase in 256 gives valid padding. It does not also give one whole SEQUENCE. */
function toSequence(plaintext: Bytes | null): asn1.Node | null {
  const decoded = plaintext && asn1.decodeFirst(plaintext);
  return decoded?.rest.length === 0 ? decoded.node : null;
}
