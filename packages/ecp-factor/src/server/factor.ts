import { z } from "zod";
import { checkCertificate, checkValidity } from "@/lib/keys/check-certificate";
import { decoyKeyFor, fitsKey } from "@/lib/keys/decoy-key";
import { readCertificate } from "@/lib/keys/read-certificate";
import { checkHolder, verifySignature } from "@/lib/keys/signature";
import { ECPAuthError, InvalidSignatureError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import * as schemas from "@/lib/protocol/schemas";
import { checkNonce } from "@/lib/server/sign-in/challenge-rules";
import { answerChallenge, type ChallengeOptions } from "./challenge";
import type { Store, StoredKey } from "./store";

export type FactorOptions = ChallengeOptions;

/** What a client sent, unchecked. Other fields are ignored. */
export type Sent<Field extends string> =
  Partial<Record<Field, unknown>> | Record<string, unknown> | FormData;

/** Each method refuses by throwing an `ECPAuthError`. An id is any string. */
export interface Factor {
  /** The answer to `GET /ecp/challenge/`. */
  challenge(request: Request): Promise<Response>;
  /** Stores the user's key. The certificate must name `username`, and its key must have signed. */
  enrol(
    user: { id: string; username: string },
    enrolment: Sent<"certificate" | "nonce_id" | "signature">,
    options?: { replace?: boolean },
  ): Promise<StoredKey>;
  /** Uses up the nonce, and throws unless this user's valid key signed it. No key is a refusal. */
  verify(id: string, proof: Sent<"nonce_id" | "signature">): Promise<StoredKey>;
  /** True also for a key whose certificate has ended, so that its end opens nothing. */
  isEnrolled(id: string): Promise<boolean>;
  findKey(id: string): Promise<StoredKey | null>;
  /** False if the user had no key. */
  remove(id: string): Promise<boolean>;
  /** Deletes expired nonces and counts, and gives their number. */
  cleanup(): Promise<number>;
}

export function createFactor(options: FactorOptions): Factor {
  const { store } = options;
  return {
    challenge: (request) => answerChallenge(request, options),
    enrol: (user, sent, given) => enrol(store, user, sent, given?.replace === true),
    verify: (id, sent) => verify(store, id, sent),
    isEnrolled: async (id) => (await findKey(store, id)) !== null,
    findKey: (id) => findKey(store, id),
    remove: async (id) => store.removeKey(parseId(id)),
    cleanup: () => store.removeExpired(new Date()),
  };
}

const withId = z.object({ id: z.string(schemas.rule(phrase("rules.text"))) });
const withName = withId.extend({ username: schemas.username });
const withNonceId = schemas.proof.pick({ nonce_id: true });
const proof = schemas.proof.omit({ passkey: true });

/** To Prisma, an id that is undefined means every row. */
function parseId(id: unknown): string {
  return schemas.parse(withId, { id }).id;
}

async function findKey(store: Store, id: string): Promise<StoredKey | null> {
  return (await store.findKey(parseId(id))) ?? null;
}

async function verify(store: Store, id: string, sent: unknown): Promise<StoredKey> {
  const now = new Date();
  const { nonce, signature } = await spend(store, proof, sent, now);
  const key = await findKey(store, id);
  // The decoy makes a user without a key take as long as one with a key.
  const fits = key !== null && fitsKey(key.spki, signature);
  const spki = fits ? key.spki : decoyKeyFor(signature);
  if (!(await verifySignature(spki, nonce, signature)) || !fits) throw new InvalidSignatureError();
  checkValidity(key, now);
  return key;
}

async function enrol(
  store: Store,
  user: unknown,
  sent: unknown,
  replace: boolean,
): Promise<StoredKey> {
  const now = new Date();
  const { nonce, ...enrolment } = await spend(store, schemas.enrolment, sent, now);
  const { id, username } = schemas.parse(withName, user);
  const certificate = await readCertificate(enrolment.certificate);
  await checkHolder(certificate.publicKey, nonce, enrolment.signature);
  checkCertificate(certificate, { username, now });

  const { publicKey, pem, notBefore, notAfter } = certificate;
  const { fingerprint, spki } = publicKey;
  const key = { fingerprint, spki, certificate: pem, notBefore, notAfter };
  if (await store.saveKey(id, key, { replace })) return key;
  throw new ECPAuthError("key_already_added", "This account already has a key.");
}

/** Parses an attempt, and uses up its nonce even if the rest is malformed. */
async function spend<Schema extends z.ZodObject>(
  store: Store,
  schema: Schema,
  given: unknown,
  now: Date,
): Promise<z.output<Schema> & { nonce: string }> {
  const sent = given instanceof FormData ? Object.fromEntries(given) : given;
  const named = withNonceId.safeParse(sent).data;
  const spent = named && (await store.takeNonce(named.nonce_id));
  return { ...schemas.parse(schema, sent), nonce: checkNonce(spent ?? undefined, now) };
}
