import { ECPAuthError, InvalidCertificateError } from "../protocol/errors";
import { utf8 } from "./bytes";
import * as find from "./formats/find-certificate";

import { Passphrase } from "./formats/passphrase";
import { rethrowAsRefusal } from "./formats/refusals";
import { splitFile } from "./formats/split-file";
import { unpackFile } from "./formats/unpack-file";
import type { OpenedKey } from "./open-key-file";

/**
 * The certificate for `key` and its issuers, out of a file that may also hold private keys. A page
 * sends this, and not the file. Only a .p12 needs the passphrase.
 */
export async function extractChain(
  file: Uint8Array,
  key: OpenedKey,
  passphrase: string,
  secondPassphrase?: string,
): Promise<string> {
  const typed = new Passphrase(passphrase, secondPassphrase);
  const parts = (await unpackFile(file, typed).catch(rethrowAsRefusal)).map(({ value }) => value);
  const all = find.certificatesAmong(parts);
  if (all.length === 0) throw new InvalidCertificateError(find.whyNoCertificate(parts));
  const leaf = await find.findCertificate(all, key.publicKey);
  if (!leaf) throw new ECPAuthError("key_mismatch");
  const withKey = (key.otherCertificatePems ?? []).flatMap((pem) => splitFile(utf8(pem)));
  const issuers = find.findIssuers(leaf, [...all, ...find.certificatesAmong(withKey)]);
  return [leaf, ...issuers].map(find.toCertificatePem).join("");
}

/** The same, without the issuers. */
export const extractCertificate: typeof extractChain = async (...args) =>
  (await extractChain(...args)).replace(/(?<=-----END CERTIFICATE-----\n)[^]*/, "");
