// A key's life: enrolled, renewed, recovered or reset.
import { randomUUID } from "node:crypto";
import { ECPAuthError, InvalidSignatureError } from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { checkGainsTime, statusOf } from "@/lib/server/keys/renewal-rules";
import { checkUsage } from "@/lib/server/limits/usage";
import {
  createRecoveryCodes,
  hashRecoveryCode,
  RECOVERY_GUESSES,
} from "@/lib/server/recovery/code-rules";
import { changeHolder, keepsState, parseId, readHolder, stampOf, type Asker } from "./holder";
import { fieldsOf, verify, verifyCertificate } from "./proofs";
import type { KeyStore, StoredKey } from "./store";

export interface KeyUser extends Asker {
  /** What a certificate must name. */
  username: string;
}

export interface KeyStatus {
  /** Keep it in a session. That session counts for as long as the stamp stays the same. */
  stamp: string;
  key: {
    notAfter: Date;
    /** A key is "expiring" for its last 30 days. */
    standing: "valid" | "expiring" | "expired";
    /** Null with a store that keeps no codes. */
    codesLeft: number | null;
  } | null;
}

/** A store without `findState` and `saveState` gives neither codes nor a stamp. */
export type Enrolled = StoredKey & { recoveryCodes?: string[]; stamp?: string };

export async function status(store: KeyStore, id: string): Promise<KeyStatus> {
  const holder = await readHolder(store, id);
  const notAfter = holder.key?.notAfter;
  const codesLeft = keepsState(store) ? holder.codeHashes.length : null;
  const key = notAfter ? { notAfter, standing: statusOf(notAfter, new Date()), codesLeft } : null;
  return { stamp: stampOf(holder), key };
}

export async function enrol(
  store: KeyStore,
  user: KeyUser,
  sent: unknown,
  replace = false,
): Promise<Enrolled> {
  const key = await verifyCertificate(store, user, sent);
  const taken = new ECPAuthError("key_already_added", "This account already has a key.");
  if (!keepsState(store)) {
    if (await store.saveKey?.(parseId(user.id), key, { replace })) return key;
    throw taken;
  }
  const recoveryCodes = createRecoveryCodes();
  const codeHashes = recoveryCodes.map(hashRecoveryCode);
  const saved = await changeHolder(store, user, ({ key: present, version }) => {
    if (present && !replace) throw taken;
    return { key, epoch: randomUUID(), codeHashes, version };
  });
  return { ...key, recoveryCodes, stamp: stampOf(saved) };
}

/** A later certificate for the same key, also after its end. Sessions and codes stay. */
export async function renew(store: KeyStore, user: KeyUser, sent: unknown): Promise<StoredKey> {
  const key = await verifyCertificate(store, user, sent);
  await changeHolder(store, user, (holder) => {
    if (holder.key?.fingerprint !== key.fingerprint) throw new InvalidSignatureError();
    checkGainsTime(holder.key, { pem: key.certificate, notAfter: key.notAfter });
    return { ...holder, key };
  });
  return key;
}

/** A recovery code puts a new key in place of the old, and ends every session. */
export async function recover(
  store: KeyStore,
  user: KeyUser,
  sent: unknown,
): Promise<StoredKey & { stamp: string }> {
  const key = await verifyCertificate(store, user, sent);
  const { code } = fieldsOf(sent);
  if (typeof code !== "string" || !code.trim()) {
    throw new ECPAuthError("invalid_request", "Type one of your recovery codes.");
  }
  const [hash, epoch, now] = [hashRecoveryCode(code), randomUUID(), new Date()];

  // A wrong guess is saved before it is answered, so guesses sent at once are all counted.
  const saved = await changeHolder(store, user, ({ guesses: last, ...holder }) => {
    const guesses =
      last && isBefore(now, last.expiresAt)
        ? { ...last, count: last.count + 1 }
        : { count: 1, expiresAt: addSeconds(now, RECOVERY_GUESSES.windowSeconds) };
    checkUsage(guesses, RECOVERY_GUESSES, now);
    if (!holder.codeHashes.includes(hash)) return { ...holder, guesses };
    return { ...holder, key, epoch, codeHashes: holder.codeHashes.filter((it) => it !== hash) };
  });
  if (saved.epoch === epoch) return { ...key, stamp: stampOf(saved) };
  throw new ECPAuthError("recovery_failed", "That recovery code is wrong, or has been used.");
}

/** The key signs for new codes, and the old ones end. */
export async function renewCodes(store: KeyStore, user: Asker, sent: unknown): Promise<string[]> {
  const { fingerprint } = await verify(store, user.id, sent);
  const codes = createRecoveryCodes();
  await changeHolder(store, user, (holder) => {
    if (holder.key?.fingerprint !== fingerprint) throw new InvalidSignatureError();
    return { ...holder, codeHashes: codes.map(hashRecoveryCode) };
  });
  return codes;
}

/** Deletes the key and the codes, and ends every session. False if there was no key. */
export async function reset(store: KeyStore, id: string): Promise<boolean> {
  let hadKey = false;
  await changeHolder(store, { id }, ({ key, version }) => {
    hadKey = key !== null;
    return { key: null, epoch: randomUUID(), codeHashes: [], version };
  });
  return hadKey;
}
