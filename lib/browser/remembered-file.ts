import { fromBinaryString, toBinaryString } from "@/lib/keys/bytes";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError } from "@/lib/protocol/errors";
import { foldUsername } from "@/lib/protocol/username";
import { readFile } from "./form-values";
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
