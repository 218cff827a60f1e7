import { ECPAuthError } from "../../protocol/errors";
import { phrase } from "../../protocol/words";
import { toHex, withoutLeadingZeros } from "../bytes";
import { MAX_KEYS_PER_FILE } from "../limits";
import * as asn1 from "./asn1";
import { readPrivateKey } from "./ec-private-key";
import { dekInfoScheme, readScheme } from "./encryption-schemes";
import { certificatesAmong, findCertificate, toCertificatePem } from "./find-certificate";
import { KEY_PARAMETERS } from "./foreign-formats";
import type { KeyPair } from "./key-pair";
import { isPrivate, type Part } from "./part";
import { type Opened, Passphrase } from "./passphrase";
import { toAscii } from "./pem";
import { damaged, notAKey, overLimit, rethrowAsRefusal } from "./refusals";
import { isRsaKey, readRsaKey } from "./rsa-private-key";
import { unpackFile } from "./unpack-file";
import { layersOf } from "./wrappings";

export type Protection = "none" | "weak" | "strong";

/** How many entries a file holds besides the opened key and its certificate. */
export interface OtherEntries {
  privateKeys: number;
  certificates: number;
  /** Secret keys, revocation lists and all else. */
  rest: number;
}

export interface KeyFile extends KeyPair {
  certificate: asn1.Node | null;
  /** Every certificate in the file, in its order. */
  chain: asn1.Node[];
  protection: Protection;
  otherEntries: OtherEntries;
}

/** All that a key file holds, the secret included. Code outside lib/keys uses `openKeyFile`. */
export async function readKeyFile(
  file: Uint8Array,
  typed: string,
  second?: string,
): Promise<KeyFile> {
  try {
    const passphrase = new Passphrase(typed, second);
    const unpacked = await unpackFile(file, passphrase);
    const parts = unpacked.map(({ value }) => value);
    const { keys, refusals, hasExposedKey } = await readKeys(unpacked, passphrase);
    if (keys.length === 0) throw refusals[0] ?? explainNoKey(file, parts);

    const chain = certificatesAmong(parts);
    const key = await chooseKey(keys, chain);
    const isExposed = hasExposedKey || isSpelledOut(keys, file);
    const protection = isExposed ? "none" : passphrase.openedWeakLock ? "weak" : "strong";
    const otherEntries = {
      privateKeys: keys.length - 1 + refusals.length,
      certificates: new Set(chain.map(toCertificatePem)).size - (key.certificate ? 1 : 0),
      rest: parts.filter((part) => part.kind === "other" && part.what !== KEY_PARAMETERS).length,
    };
    return { ...key, chain, protection, otherEntries };
  } catch (error) {
    rethrowAsRefusal(error);
  }
}

/** Opens every key, not only the first: any one of them may lie there unprotected. */
async function readKeys(
  parts: Opened<Part>[],
  passphrase: Passphrase,
): Promise<{ keys: KeyPair[]; refusals: ECPAuthError[]; hasExposedKey: boolean }> {
  const secrets = parts.filter(({ value }) => isPrivate(value));
  if (secrets.length > MAX_KEYS_PER_FILE) {
    throw overLimit(phrase("keyFiles.tooManyKeys", { max: MAX_KEYS_PER_FILE }));
  }
  const booked = secrets.map(({ value, neededSecret }) => ({
    open: bookKey(value, passphrase),
    isInLockedSafe: neededSecret,
    isLabelledRsa: value.kind === "dek-info-key" && value.isRsa,
  }));

  const keys = new Map<string, KeyPair>();
  const refusals: ECPAuthError[] = [];
  const rsaFaults: ECPAuthError[] = [];
  let hasExposedKey = false;
  for (const { open, isInLockedSafe, isLabelledRsa } of booked) {
    let isRsa = isLabelledRsa;
    try {
      const { value, neededSecret } = await open();
      hasExposedKey ||= !neededSecret && !isInLockedSafe;
      if (value instanceof ECPAuthError) {
        refusals.push(value);
        continue;
      }
      isRsa ||= isRsaKey(value);
      const key = await (isRsa ? readRsaKey(value) : readPrivateKey(value));
      keys.set(key.publicKey.fingerprint, key);
    } catch (error) {
      // A key of another type, or whatever ails an RSA key, must not bar an EC key beside it.
      if (!(error instanceof ECPAuthError && (isRsa || error.code === "unsupported_key")))
        throw error;
      (error.code === "unsupported_key" ? refusals : rsaFaults).push(error);
    }
  }
  const opened = [...keys.values()];
  if (rsaFaults[0] && !opened.some(isEc)) throw rsaFaults[0];
  return { keys: opened, refusals: [...refusals, ...rsaFaults], hasExposedKey };
}

function bookKey(
  part: Part,
  passphrase: Passphrase,
): () => Promise<Opened<asn1.Node | ECPAuthError>> {
  switch (part.kind) {
    case "encrypted-key": {
      const [algorithm, ciphertext] = asn1.children(part.node);
      return passphrase.book(readScheme(algorithm, asn1.content(ciphertext)));
    }
    case "dek-info-key":
      // It costs nothing, so it need not be booked ahead.
      return () => passphrase.book(dekInfoScheme(part.cipherName, part.iv, part.ciphertext))();
    case "plain-key":
      return async () => ({ value: part.node, neededSecret: false });
    case "foreign-key":
      return async () => ({ value: part.refusal, neededSecret: part.isEncrypted });
    default:
      throw damaged();
  }
}

function isEc({ publicKey }: KeyPair): boolean {
  return publicKey.curve !== null;
}

/** The only key, or else the only one with a certificate. EC keys, if there are any, go first. */
async function chooseKey(
  keys: KeyPair[],
  chain: asn1.Node[],
): Promise<KeyPair & { certificate: asn1.Node | null }> {
  const ecKeys = keys.filter(isEc);
  const all = await Promise.all(
    (ecKeys.length > 0 ? ecKeys : keys).map(async (key) => ({
      ...key,
      certificate: await findCertificate(chain, key.publicKey),
    })),
  );
  const [chosen, rival] = all.length === 1 ? all : all.filter(({ certificate }) => certificate);
  if (chosen && !rival) return chosen;
  throw new ECPAuthError("unsupported_key", phrase("keyFiles.severalKeys", { count: keys.length }));
}

/** `openssl pkey -text` and certtool print the secret in hex above the encrypted block. */
function isSpelledOut(keys: KeyPair[], file: Uint8Array): boolean {
  const secrets = keys.flatMap((key) => key.secrets.map(withoutLeadingZeros).map(toHex));
  const texts = Array.from(layersOf(file), (layer) => toAscii(layer).replace(/[\s:]/g, ""));
  return [...texts, toHex(file)]
    .map((text) => text.toLowerCase())
    .some((text) => secrets.some((secret) => text.includes(secret)));
}

function explainNoKey(file: Uint8Array, parts: Part[]): ECPAuthError {
  if (parts.some(({ kind }) => kind === "certificate")) return notAKey("a certificate");
  const [first] = parts;
  if (first?.kind === "other") return first.what ? notAKey(first.what) : damaged();
  return /[^\s-]/.test(toAscii(file)) ? new ECPAuthError("not_a_private_key") : notAKey("empty");
}
