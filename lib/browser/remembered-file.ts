import { fromBinaryString, toBinaryString } from "@/lib/keys/bytes";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import { fileOf, readFile, textOf } from "./form-values";
import { readStored, writeStored } from "./storage";

const NAME = "ecp-key-file";

/** The account that a file last signed in to, and its key. An encrypted file shows neither. */
export interface Owner {
  username: string;
  fingerprint: string;
}

interface Entry {
  name: string;
  base64: string;
  /** An entry without one gains it when its file next signs in. */
  owner?: Owner;
}

/** Refuses a file that anyone at this device could use. */
export function checkRememberable({ protection }: OpenedKey): void {
  if (protection === "none") throw new ECPAuthError("cannot_remember");
}

/** Keeps the file as it is, still encrypted. Where the browser blocks storage, it keeps nothing. */
export async function rememberFile(file: File | null, owner?: Owner): Promise<void> {
  const base64 = toBase64(await readFile(file));
  writeStored("localStorage", NAME, JSON.stringify({ name: file?.name, base64, owner }));
}

/** If `old` is the remembered file, it would go on opening with the old passphrase. */
export async function replaceIfRemembered(old: Uint8Array, next: File): Promise<void> {
  if (isRemembered(old)) await rememberFile(next, readEntry()?.owner);
}

export function isRemembered(file: Uint8Array): boolean {
  return readEntry()?.base64 === toBase64(file);
}

/** Whether remembering this file would drop one that may be someone else's only copy. */
export function wouldDropAnothers(file: Uint8Array, username: string): boolean {
  return readEntry() !== null && !isRemembered(file) && recallFingerprint(username) === null;
}

export function hasRememberedFile(): boolean {
  return readStored("localStorage", NAME) !== null;
}

export function recallFile(): File | null {
  const entry = readEntry();
  try {
    return entry && new File([fromBinaryString(atob(entry.base64))], entry.name);
  } catch {
    return null;
  }
}

/** Null unless the remembered file is known to be this account's. */
export function recallFingerprint(username: string): string | null {
  const owner = readEntry()?.owner;
  const isTheirs = owner && foldUsername(owner.username) === foldUsername(username);
  return isTheirs ? owner.fingerprint : null;
}

export function hasKnownOwner(): boolean {
  return readEntry()?.owner !== undefined;
}

export function forgetFile(): void {
  writeStored("localStorage", NAME, null);
}

function readEntry(): Entry | null {
  try {
    return JSON.parse(readStored("localStorage", NAME) ?? "") as Entry | null;
  } catch {
    return null;
  }
}

function toBase64(file: Uint8Array): string {
  return btoa(toBinaryString(file));
}

// Forgets the remembered file once its account has lost its key. A file that is only suspect
// stays, since it may be someone's last copy.

/** True if the remembered file held this key of this account. */
export function forgetDeadKey({ username, fingerprint }: Owner): boolean {
  const isDead = recallFingerprint(username) === fingerprint;
  if (isDead) forgetFile();
  return isDead;
}

export function forgetUnlessAmong(username: string, liveFingerprints: string[]): void {
  const remembered = recallFingerprint(username);
  if (remembered && !liveFingerprints.includes(remembered)) forgetFile();
}

/** After a reset or a recovery, which leaves one key. A file of no known owner goes with the rest. */
export function forgetAllBut({ username, fingerprint }: Owner): void {
  if (hasKnownOwner()) forgetUnlessAmong(username, [fingerprint]);
  else forgetFile();
}

/**
 * The server refuses a revoked key and a mistyped username alike. Only under the name that the
 * file has signed in with does that refusal prove it dead.
 */
export async function explainRefusedKey(
  error: unknown,
  form: FormData,
  key: OpenedKey,
): Promise<unknown> {
  if (!hasCode(error, "invalid_signature")) return error;
  const owner = { username: textOf(form, "username"), fingerprint: key.publicKey.fingerprint };
  if (forgetDeadKey(owner)) return new ECPAuthError(error.code, phrase("reasons.deadFile"));
  if (!isRemembered(await readFile(fileOf(form, "keyFile")))) return error;
  return new ECPAuthError(error.code, [error.words, phrase("reasons.suspectFile")]);
}
