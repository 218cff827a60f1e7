import { type Bytes, randomBytes, utf8 } from "./bytes";
import * as der from "./formats/der";
import { OID } from "./formats/oids";
import { toPem } from "./formats/pem";
import type { OpenedKey } from "./open-key-file";
import { signBytes } from "./signature";

const TAG = { boolean: 0x01, utf8String: 0x0c, utcTime: 0x17, generalizedTime: 0x18 };
const VERSION_3 = 2;

/** A self-signed certificate (RFC 5280, 4.1) that binds the key to a username, for signing only. */
export async function createCertificate(
  key: OpenedKey,
  terms: { username: string; notBefore: Date; notAfter: Date },
): Promise<string> {
  const algorithm = key.publicKey.curve
    ? der.sequence(der.oid(OID.ecdsaWithSha256))
    : der.sequence(der.oid("1.2.840.113549.1.1.11"), der.NULL);
  const commonName = der.element(TAG.utf8String, utf8(terms.username));
  const name = der.sequence(der.set(der.sequence(der.oid(OID.commonName), commonName)));
  const digitalSignatureOnly = der.bitString(Uint8Array.of(0x80), 7);
  const notAnAuthority = der.sequence();
  const extensions = der.sequence(
    criticalExtension(OID.keyUsage, digitalSignatureOnly),
    criticalExtension(OID.basicConstraints, notAnAuthority),
  );

  const body = der.sequence(
    der.explicit(0, der.integer(VERSION_3)),
    der.integer(randomBytes(16)),
    algorithm,
    name,
    der.sequence(time(terms.notBefore), time(terms.notAfter)),
    name,
    key.publicKey.spki,
    der.explicit(3, extensions),
  );
  const signature = der.bitString(await signBytes(key.privateKey, body));
  return toPem("CERTIFICATE", der.sequence(body, algorithm, signature));
}

function criticalExtension(id: string, value: Bytes): Bytes {
  return der.sequence(der.oid(id), der.element(TAG.boolean, [0xff]), der.octetString(value));
}

/** RFC 5280, 4.1.2.5: whole seconds, and a two-digit year from 1950 to 2049. */
function time(date: Date): Bytes {
  const digits = `${date.toISOString().slice(0, 19).replace(/\D/g, "")}Z`;
  const year = date.getUTCFullYear();
  return year >= 1950 && year < 2050
    ? der.element(TAG.utcTime, utf8(digits.slice(2)))
    : der.element(TAG.generalizedTime, utf8(digits));
}
