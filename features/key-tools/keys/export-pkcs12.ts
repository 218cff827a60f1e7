import { type Bytes, fromHex, randomBytes, utf8 } from "@/lib/keys/bytes";
import { encoded, type Node } from "@/lib/keys/formats/asn1";
import * as der from "@/lib/keys/formats/der";
import { STRONG_ROUNDS } from "@/lib/keys/formats/derivations";
import { encryptKey } from "@/lib/keys/formats/encrypt-key";
import * as find from "@/lib/keys/formats/find-certificate";
import { SHA256 } from "@/lib/keys/formats/hashes";
import { OID } from "@/lib/keys/formats/oids";
import { toBmp } from "@/lib/keys/formats/passphrase";
import { readKeyFile } from "@/lib/keys/formats/read-key-file";
import { load } from "@/lib/keys/formats/refusals";
import { splitFile } from "@/lib/keys/formats/split-file";
import { ECPAuthError } from "@/lib/protocol/errors";

const BMP_STRING = 0x1e;

/** A key, its certificate and its issuers as a .p12 (RFC 7292). Only the key is encrypted. */
export async function exportPkcs12(
  file: Uint8Array,
  passphrase: string,
  options: {
    certificatePem: string;
    newPassphrase: string;
    friendlyName: string;
    secondPassphrase?: string;
  },
): Promise<Bytes> {
  const { pkcs8, publicKey, chain } = await readKeyFile(file, passphrase, options.secondPassphrase);
  const offered = find.certificatesAmong(splitFile(utf8(options.certificatePem)));
  const certificate = await find.findCertificate(offered, publicKey);
  if (!certificate) throw new ECPAuthError("key_mismatch");

  // Keystores pair a key with its certificate by localKeyId. DER sorts a SET by its bytes,
  // which for these two comes to their length.
  const attributes = [
    attribute(OID.friendlyName, der.element(BMP_STRING, toBmp(options.friendlyName))),
    attribute(OID.localKeyId, der.octetString(fromHex(publicKey.fingerprint))),
  ].sort((one, other) => one.length - other.length);
  const paired = der.set(...attributes);
  const certificateBags = der.sequence(
    certificateBag(certificate, paired),
    ...find
      .findIssuers(certificate, [...offered, ...chain])
      .map((issuer) => certificateBag(issuer)),
  );
  const keyBag = bag(OID.shroudedKeyBag, await encryptKey(pkcs8, options.newPassphrase), paired);
  const safes = der.sequence(
    wrapped(OID.data, certificateBags),
    wrapped(OID.data, der.sequence(keyBag)),
  );
  const mac = await macData(safes, options.newPassphrase);
  return der.sequence(der.integer(3), wrapped(OID.data, safes), mac);
}

function bag(type: string, value: Bytes, ...attributes: Bytes[]): Bytes {
  return der.sequence(der.oid(type), der.explicit(0, value), ...attributes);
}

function certificateBag(certificate: Node, ...attributes: Bytes[]): Bytes {
  return bag(OID.certBag, wrapped(OID.x509Certificate, encoded(certificate)), ...attributes);
}

function attribute(id: string, value: Bytes): Bytes {
  return der.sequence(der.oid(id), der.set(value));
}

function wrapped(id: string, content: Bytes): Bytes {
  return der.sequence(der.oid(id), der.explicit(0, der.octetString(content)));
}

/** A guess can be tested against the MAC as well as the key, so it gets as many rounds. */
async function macData(safes: Bytes, passphrase: string): Promise<Bytes> {
  const { hmac, pkcs12Derive } = await load(import("@/lib/keys/formats/script-derivations"));
  const from = { hash: SHA256, salt: randomBytes(16), rounds: STRONG_ROUNDS };
  const key = pkcs12Derive(toBmp(`${passphrase}\0`), from, "mac", SHA256.bytes);
  const algorithm = der.sequence(der.oid(OID.sha256), der.NULL);
  const digestInfo = der.sequence(algorithm, der.octetString(hmac(SHA256, key, safes)));
  return der.sequence(digestInfo, der.octetString(from.salt), der.integer(from.rounds));
}
