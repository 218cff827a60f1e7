import { ECPAuthError } from "../../protocol/errors";
import { phrase } from "../../protocol/words";
import { type Bytes, randomBytes, utf8 } from "../bytes";
import * as der from "./der";
import { pbkdf2, STRONG_ROUNDS } from "./derivations";
import { SHA256 } from "./hashes";
import { OID } from "./oids";

/** EncryptedPrivateKeyInfo (RFC 5958, section 3): PBES2, PBKDF2-HMAC-SHA-256 and AES-256-CBC. */
export async function encryptKey(pkcs8: Bytes, passphrase: string): Promise<Bytes> {
  if (typeof passphrase !== "string" || /^\0*$/.test(passphrase)) {
    throw new ECPAuthError("weak_passphrase", phrase("keyFiles.needsPassphrase"));
  }
  const salt = randomBytes(16);
  const iv = randomBytes(16);
  // The passphrase goes in as typed, not normalised, since that is how OpenSSL will try it.
  const secret = await pbkdf2(utf8(passphrase), { hash: SHA256, salt, rounds: STRONG_ROUNDS }, 32);
  const key = await crypto.subtle.importKey("raw", secret, "AES-CBC", false, ["encrypt"]);
  const ciphertext = await crypto.subtle.encrypt({ name: "AES-CBC", iv }, key, pkcs8);

  const prf = der.sequence(der.oid(OID.hmacWithSha256), der.NULL);
  const stretching = der.sequence(der.octetString(salt), der.integer(STRONG_ROUNDS), prf);
  const scheme = der.sequence(
    der.sequence(der.oid(OID.pbkdf2), stretching),
    der.sequence(der.oid(OID.aes256Cbc), der.octetString(iv)),
  );
  return der.sequence(
    der.sequence(der.oid(OID.pbes2), scheme),
    der.octetString(new Uint8Array(ciphertext)),
  );
}
