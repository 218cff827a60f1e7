import type { z } from "zod";
import { checkCertificate, checkValidity } from "@/lib/keys/check-certificate";
import { decoyKeyFor, fitsKey } from "@/lib/keys/decoy-key";
import { readCertificate } from "@/lib/keys/read-certificate";
import { checkHolder, verifySignature } from "@/lib/keys/signature";
import { ECPAuthError, InvalidSignatureError } from "@/lib/protocol/errors";
import * as schemas from "@/lib/protocol/schemas";
import { checkNonce } from "@/lib/server/sign-in/challenge-rules";
import { parseId } from "./holder";
import type { KeyStore, StoredKey } from "./store";

const withName = schemas.account.pick({ username: true });
const withNonceId = schemas.proof.pick({ nonce_id: true });
const proof = schemas.proof.omit({ passkey: true });

/** Gives the user's key, if it is valid and has signed. */
export async function verify(store: KeyStore, id: string, sent: unknown): Promise<StoredKey> {
  const now = new Date();
  const { nonce, signature } = await spend(store, proof, sent, now);
  const key = (await store.findKey(parseId(id))) ?? null;
  // The decoy makes a user without a key take as long as one with a key.
  const fits = key !== null && fitsKey(key.spki, signature);
  const spki = fits ? key.spki : decoyKeyFor(signature);
  if (!(await verifySignature(spki, nonce, signature)) || !fits) throw new InvalidSignatureError();
  checkValidity(key, now);
  return key;
}

/** Gives the key of the certificate that was sent, if that names the user and the key has signed. */
export async function verifyCertificate(
  store: KeyStore,
  user: { username: string },
  sent: unknown,
): Promise<StoredKey> {
  const now = new Date();
  const { nonce, ...enrolment } = await spend(store, schemas.enrolment, sent, now);
  const { username } = schemas.parse(withName, user);
  const certificate = await readCertificate(enrolment.certificate);
  await checkHolder(certificate.publicKey, nonce, enrolment.signature);
  checkCertificate(certificate, { username, now });

  const { publicKey, pem, notBefore, notAfter } = certificate;
  const { fingerprint, spki } = publicKey;
  return { fingerprint, spki, certificate: pem, notBefore, notAfter };
}

export function fieldsOf(sent: unknown): Record<string, unknown> {
  return sent instanceof FormData ? Object.fromEntries(sent) : Object(sent);
}

/** Parses an attempt, and uses up its nonce even if the rest is malformed. */
async function spend<Schema extends z.ZodObject>(
  store: KeyStore,
  schema: Schema,
  given: unknown,
  now: Date,
): Promise<z.output<Schema> & { nonce: string }> {
  const sent = fieldsOf(given);
  if (!sent.nonce_id && !sent.signature) {
    throw new ECPAuthError("invalid_request", "Choose your key file, and type its passphrase.");
  }
  const named = withNonceId.safeParse(sent).data;
  const spent = named && (await store.takeNonce(named.nonce_id));
  return { ...schemas.parse(schema, sent), nonce: checkNonce(spent ?? undefined, now) };
}
