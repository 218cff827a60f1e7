import { answerChallenge, type ChallengeOptions } from "./challenge";
import { keepsState, parseId, type Asker } from "./holder";
import * as life from "./life-cycle";
import { verify } from "./proofs";
import type { Store, StoredKey } from "./store";

export type FactorOptions = ChallengeOptions;

/** What a client sent, unchecked. Other fields are ignored. */
export type Sent<Field extends string> =
  Partial<Record<Field, unknown>> | Record<string, unknown> | FormData;

/** Each method refuses by throwing an `ECPAuthError`. An id is any string. */
export interface Factor {
  /** The answer to `GET /ecp/challenge`. */
  challenge(request: Request): Promise<Response>;
  /** Stores the user's key. The certificate must name `username`, and its key must have signed. */
  enrol(
    user: life.KeyUser,
    enrolment: Sent<"certificate" | "nonce_id" | "signature">,
    options?: { replace?: boolean },
  ): Promise<life.Enrolled>;
  /** Uses up the nonce, and throws unless this user's valid key signed it. No key is a refusal. */
  verify(id: string, proof: Sent<"nonce_id" | "signature">): Promise<StoredKey>;
  /** True also for a key whose certificate has ended, so that its end opens nothing. */
  isEnrolled(id: string): Promise<boolean>;
  findKey(id: string): Promise<StoredKey | null>;
  status(id: string): Promise<life.KeyStatus>;
  /** Stores a later certificate for the user's key, also after its end. It proves the key too. */
  renew(
    user: life.KeyUser,
    sent: Sent<"certificate" | "nonce_id" | "signature">,
  ): Promise<StoredKey>;
  /** Call it only once the first factor holds. A recovery code enrols a new key. */
  recover(
    user: life.KeyUser,
    sent: Sent<"code" | "certificate" | "nonce_id" | "signature">,
  ): Promise<StoredKey & { stamp: string }>;
  /** Replaces the recovery codes, if the user's key has signed. */
  renewCodes(user: Asker, proof: Sent<"nonce_id" | "signature">): Promise<string[]>;
  /** Deletes the key and the codes, and changes the stamp. False if the user had no key. */
  reset(id: string): Promise<boolean>;
  /** Deletes the key and the codes, with any store. False if the user had no key. */
  remove(id: string): Promise<boolean>;
  /** Deletes expired nonces and counts, and gives their number. */
  cleanup(): Promise<number>;
}

export function createFactor(options: FactorOptions): Factor {
  const { store } = options;
  return {
    challenge: (request) => answerChallenge(request, options),
    enrol: (user, sent, given) => life.enrol(store, user, sent, given?.replace === true),
    verify: (id, sent) => verify(store, id, sent),
    isEnrolled: async (id) => (await findKey(store, id)) !== null,
    findKey: (id) => findKey(store, id),
    status: (id) => life.status(store, id),
    renew: (user, sent) => life.renew(store, user, sent),
    recover: (user, sent) => life.recover(store, user, sent),
    renewCodes: (user, sent) => life.renewCodes(store, user, sent),
    reset: (id) => life.reset(store, id),
    remove: (id) => remove(store, id),
    cleanup: () => store.removeExpired(new Date()),
  };
}

async function findKey(store: Store, id: string): Promise<StoredKey | null> {
  return (await store.findKey(parseId(id))) ?? null;
}

async function remove(store: Store, id: string): Promise<boolean> {
  if (!keepsState(store)) return store.removeKey(parseId(id));
  return (await findKey(store, id)) !== null && life.reset(store, id);
}
