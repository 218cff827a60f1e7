export interface StoredKey {
  /** SHA-256 of `spki`, in hex. */
  fingerprint: string;
  spki: Uint8Array<ArrayBuffer>;
  /** In PEM. */
  certificate: string;
  notBefore: Date;
  notAfter: Date;
}

export interface StoredNonce {
  nonce: string;
  expiresAt: Date;
}

/** The rest of what is known of a user, such as the hashes of their recovery codes. */
export interface StoredState {
  /** JSON in ASCII, of under 2 kB. A store need not read it. */
  text: string;
  /** Counts from 1. */
  version: number;
}

/** Where the factor keeps its state. Each method must be atomic, across all instances of the app. */
export interface Store {
  /** Adds one to the bucket's count. If it has none, or it has expired, starts it at 1. */
  countRequest(
    bucket: string,
    window: { now: Date; expiresAt: Date },
  ): Promise<{ count: number; expiresAt: Date }>;
  /** The id is a whole number below 2^48. */
  addNonce(id: number, nonce: StoredNonce): Promise<void>;
  /** Deletes it. Of simultaneous calls, exactly one gets it. The id may be as large as 2^53. */
  takeNonce(id: number): Promise<StoredNonce | null>;
  findKey(userId: string): Promise<StoredKey | null>;
  /** False, with nothing changed, if the user has a key and `replace` is false. */
  saveKey(userId: string, key: StoredKey, options: { replace: boolean }): Promise<boolean>;
  /** False if there was none. */
  removeKey(userId: string): Promise<boolean>;
  /** Deletes the nonces and counts that have expired, and gives their number. */
  removeExpired(now: Date): Promise<number>;

  /** This and `saveState` bring recovery codes, renewal and the reset. */
  findState?(userId: string): Promise<StoredState | null>;
  /**
   * Saves the state and the key together, or deletes the key if it is null. False, with nothing
   * changed, unless the stored version is one less. No state counts as version 0.
   */
  saveState?(userId: string, state: StoredState, key: StoredKey | null): Promise<boolean>;
}

/** What the rules about a user's key need of a store. */
export type KeyStore = Pick<Store, "takeNonce" | "findKey" | "findState" | "saveState"> &
  Partial<Pick<Store, "saveKey">>;
