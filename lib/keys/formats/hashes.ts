import * as asn1 from "./asn1";
import { unsupportedAlgorithm } from "./refusals";

const SHA2 = "2.16.840.1.101.3.4.2";
const RSADSI = "1.2.840.113549.2";

/** Each hash's OID, its HMAC's OID, and whether WebCrypto has it. */
const HASHES = [
  { name: "MD5", bytes: 16, ids: [`${RSADSI}.5`, `${RSADSI}.6`], isNative: false },
  { name: "SHA-1", bytes: 20, ids: ["1.3.14.3.2.26", `${RSADSI}.7`], isNative: true },
  { name: "SHA-224", bytes: 28, ids: [`${SHA2}.4`, `${RSADSI}.8`], isNative: false },
  { name: "SHA-256", bytes: 32, ids: [`${SHA2}.1`, `${RSADSI}.9`], isNative: true },
  { name: "SHA-384", bytes: 48, ids: [`${SHA2}.2`, `${RSADSI}.10`], isNative: true },
  { name: "SHA-512", bytes: 64, ids: [`${SHA2}.3`, `${RSADSI}.11`], isNative: true },
  { name: "SHA-512/224", bytes: 28, ids: [`${SHA2}.5`, `${RSADSI}.12`], isNative: false },
  { name: "SHA-512/256", bytes: 32, ids: [`${SHA2}.6`, `${RSADSI}.13`], isNative: false },
] as const;

export type Hash = (typeof HASHES)[number];

export const MD5: Hash = HASHES[0];
export const SHA1: Hash = HASHES[1];
export const SHA256: Hash = HASHES[3];

export function readHash(algorithm: asn1.Node | undefined): Hash {
  const { id } = asn1.identified(algorithm);
  const hash = HASHES.find(({ ids }) => ids.some((known) => known === id));
  if (!hash) throw unsupportedAlgorithm(id);
  return hash;
}
