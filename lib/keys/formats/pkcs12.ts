// Loaded on demand. Walks a PFX (RFC 7292, section 4) down to its keys and certificates.
import { type Bytes, toHex } from "../bytes";
import { MAX_SCRIPT_ROUNDS } from "../limits";
import * as asn1 from "./asn1";
import { hasStrongRounds, readDerivation } from "./derivations";
import { readScheme } from "./encryption-schemes";
import { readHash } from "./hashes";
import { OID } from "./oids";
import { classify, type Part } from "./part";
import type { Lock, Opened, Passphrase } from "./passphrase";
import { damaged, unconvertible, unsupportedAlgorithm } from "./refusals";
import { hmac, pkcs12Derive } from "./script-derivations";
import { limited } from "./split-file";

/** Of no use here, but a user who rewrites the file must hear that it is left behind. */
const OTHER_ENTRY: Part = { kind: "other", what: "a store of other secrets" };

/** Shrouded keys come back still encrypted. `neededSecret` is about the safe that held a part. */
export async function openPkcs12(pfx: asn1.Node, passphrase: Passphrase): Promise<Opened<Part>[]> {
  const [, authSafe, macData] = asn1.children(pfx);
  const { id, value } = asn1.identified(authSafe);
  if (id !== OID.data) throw unconvertible("a signature in place of a passphrase");
  const signed = asn1.content(asn1.unwrap(value));

  const checkMac = macData && passphrase.book(readMac(macData, signed));
  const safes = limited(asn1.children(asn1.decode(signed))).map((safe) =>
    bookSafe(safe, passphrase),
  );

  await checkMac?.();
  const parts: Opened<Part>[] = [];
  for (const openSafe of safes) {
    const { value: bags, neededSecret } = await openSafe();
    parts.push(...readBags(bags).map((part) => ({ value: part, neededSecret })));
    limited(parts);
  }
  return parts;
}

function bookSafe(safe: asn1.Node, passphrase: Passphrase): () => Promise<Opened<asn1.Node>> {
  const { id, value } = asn1.identified(safe);
  if (id === OID.data) {
    return async () => ({
      value: asn1.decode(asn1.content(asn1.unwrap(value))),
      neededSecret: false,
    });
  }
  if (id !== OID.encryptedData) throw unsupportedAlgorithm(id);
  // EncryptedData (RFC 5652, section 8)
  const [, contentInfo] = asn1.children(asn1.unwrap(value));
  const [, algorithm, ciphertext] = asn1.children(contentInfo);
  return passphrase.book(readScheme(algorithm, asn1.content(ciphertext)));
}

function readBags(bags: asn1.Node): Part[] {
  return limited(asn1.children(bags)).flatMap((bag): Part[] => {
    const { id, value } = asn1.identified(bag);
    if (id === OID.keyBag) return [{ kind: "plain-key", node: asn1.unwrap(value) }];
    if (id === OID.shroudedKeyBag) return [{ kind: "encrypted-key", node: asn1.unwrap(value) }];
    if (id === OID.safeContentsBag) return readBags(asn1.unwrap(value));
    if (id !== OID.certBag) return [OTHER_ENTRY];
    const certificate = asn1.identified(asn1.unwrap(value));
    if (certificate.id !== OID.x509Certificate) return [OTHER_ENTRY];
    const decoded = asn1.decodeFirst(asn1.content(asn1.unwrap(certificate.value)));
    return decoded ? classify(decoded.node) : [OTHER_ENTRY];
  });
}

function readMac(macData: asn1.Node, signed: Bytes): Lock<true> {
  const [digestInfo, salt, iterations] = asn1.children(macData);
  const [algorithm, digest] = asn1.children(digestInfo);
  const expected = toHex(asn1.content(digest));
  const { id, value } = asn1.identified(algorithm);

  // PBMAC1 (RFC 9579) brings its own derivation, and ignores the salt and rounds above.
  const [kdf, scheme] = id === OID.pbmac1 ? asn1.children(value) : [undefined, algorithm];
  const hash = readHash(scheme);
  if (expected.length !== 2 * hash.bytes) throw damaged();
  const matches = (key: Bytes): true | null => toHex(hmac(hash, key, signed)) === expected || null;

  if (kdf) {
    const { cost, isStrong, derive } = readDerivation(kdf);
    const attempt = async (password: Bytes): Promise<true | null> =>
      matches(await derive(password));
    return { encoding: "utf8", cost, isStrong, attempt };
  }
  const from = { hash, salt: asn1.content(salt), rounds: iterations ? asn1.count(iterations) : 1 };
  return {
    encoding: "bmp",
    cost: from.rounds / MAX_SCRIPT_ROUNDS,
    isStrong: hasStrongRounds(hash, from.rounds),
    attempt: async (password) => matches(pkcs12Derive(password, from, "mac", hash.bytes)),
  };
}
