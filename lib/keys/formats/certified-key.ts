import { type PublicKey, toPublicKey } from "../public-key";
import { RSA_OID } from "../rsa-key";
import * as asn1 from "./asn1";
import { outline } from "./certificate-outline";
import { readAlgorithm, readPoint } from "./ec-point";
import { readRsaNumbers } from "./rsa-public-key";

/** The key that a certificate is for. */
export async function readCertifiedKey(certificate: asn1.Node): Promise<PublicKey> {
  const [algorithm, key] = asn1.children(outline(certificate).spki);
  if (asn1.identified(algorithm).id === RSA_OID) {
    return readRsaNumbers(asn1.children(asn1.decode(asn1.bits(key))));
  }
  const curve = await readAlgorithm(algorithm);
  return toPublicKey(curve, await readPoint(curve, asn1.bits(key)));
}
