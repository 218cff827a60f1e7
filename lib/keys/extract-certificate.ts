import { ECPAuthError, InvalidCertificateError } from "../protocol/errors";
import { utf8 } from "./bytes";
import type * as asn1 from "./formats/asn1";
import { certificatesAmong, findCertificate, toCertificatePem } from "./formats/find-certificate";
import { findIssuers } from "./formats/find-issuers";
import { Passphrase } from "./formats/passphrase";
import { rethrowAsRefusal } from "./formats/refusals";
import { splitFile } from "./formats/split-file";
import { unpackFile } from "./formats/unpack-file";
import { whyNoCertificate } from "./formats/why-no-certificate";
import type { OpenedKey } from "./open-key-file";

/**
 * The certificate for `key`, and nothing else, out of a file that may also hold private keys.
 * Only a .p12 needs the passphrase.
 */
export async function extractCertificate(
  file: Uint8Array,
  key: OpenedKey,
  passphrase: string,
  secondPassphrase?: string,
): Promise<string> {
  const { leaf } = await findInFile(file, key, new Passphrase(passphrase, secondPassphrase));
  return toCertificatePem(leaf);
}

/** That certificate, then its issuers from this file or the key's. A page sends this, not the file. */
export async function extractChain(
  file: Uint8Array,
  key: OpenedKey,
  passphrase: string,
  secondPassphrase?: string,
): Promise<string> {
  const { leaf, all } = await findInFile(file, key, new Passphrase(passphrase, secondPassphrase));
  const withKey = (key.otherCertificatePems ?? []).flatMap((pem) => splitFile(utf8(pem)));
  const issuers = findIssuers(leaf, [...all, ...certificatesAmong(withKey)]);
  return [leaf, ...issuers].map(toCertificatePem).join("");
}

async function findInFile(
  file: Uint8Array,
  key: OpenedKey,
  passphrase: Passphrase,
): Promise<{ leaf: asn1.Node; all: asn1.Node[] }> {
  const unpacked = await unpackFile(file, passphrase).catch(rethrowAsRefusal);
  const parts = unpacked.map(({ value }) => value);
  const all = certificatesAmong(parts);
  if (all.length === 0) throw new InvalidCertificateError(whyNoCertificate(parts));
  const leaf = await findCertificate(all, key.publicKey);
  if (!leaf) throw new ECPAuthError("key_mismatch");
  return { leaf, all };
}
