import "server-only";
import { pbkdf2, scrypt, timingSafeEqual, type ScryptOptions } from "node:crypto";
import { promisify } from "node:util";
import { verify as verifyArgon2 } from "@node-rs/argon2";

// Each is above Django's default, and bounds what one sign-in can cost.
const MAX_ITERATIONS = 10_000_000;
const MAX_MEMORY_BYTES = 256 * 1024 * 1024;
/** Memory times the passes over it. */
const MAX_WORK_BYTES = 8 * MAX_MEMORY_BYTES;

// The formats of django.contrib.auth.hashers. A salt is text, except in Argon2's own format.
const PBKDF2 = /^pbkdf2_(sha256|sha1)\$([1-9]\d*)\$([!-#%-~]{1,128})\$([A-Za-z0-9+/]+=)$/;
const SCRYPT =
  /^scrypt\$([1-9]\d*)\$([!-#%-~]{1,128})\$([1-9]\d?)\$([1-9]\d?)\$([A-Za-z0-9+/]{86}==)$/;
const ARGON2 =
  /^argon2\$(argon2(?:id|i|d))(?:\$v=(16|19))?\$m=([1-9]\d*),t=([1-9]\d?),p=([1-9]\d?)\$([^$]{11,64})\$([^$]{22,86})$/;

type Verifier = (password: string) => Promise<boolean>;

export function isDjangoHash(hash: string): boolean {
  return readHash(hash) !== null;
}

/** Django hashes the password's UTF-8 as typed, so this does not normalise it. */
export async function verifyDjangoHash(hash: string, password: string): Promise<boolean> {
  return readHash(hash)?.(password) ?? false;
}

export { verifyDjangoHash as verifyHash };

/** Null also for costs that a library would throw on, so the import lists them and no sign-in does. */
function readHash(hash: string): Verifier | null {
  return readPbkdf2(hash) ?? readScrypt(hash) ?? readArgon2(hash);
}

function readPbkdf2(hash: string): Verifier | null {
  const [, algorithm = "", iterations, salt = "", base64 = ""] = PBKDF2.exec(hash) ?? [];
  const [rounds, digest] = [Number(iterations), Buffer.from(base64, "base64")];
  const isUsable = rounds <= MAX_ITERATIONS && digest.length === (algorithm === "sha1" ? 20 : 32);
  if (!isUsable) return null;
  const derive = promisify(pbkdf2);
  return async (password) =>
    timingSafeEqual(await derive(password, salt, rounds, digest.length, algorithm), digest);
}

function readScrypt(hash: string): Verifier | null {
  const [, workFactor, salt = "", blockSize, parallelism, base64 = ""] = SCRYPT.exec(hash) ?? [];
  const [N, r, p] = [Number(workFactor), Number(blockSize), Number(parallelism)];
  // RFC 7914, section 2
  const isValid = N > 1 && Number.isInteger(Math.log2(N)) && N < 2 ** (16 * r);
  if (!isValid || !isAffordable(128 * N * r, p)) return null;
  const digest = Buffer.from(base64, "base64");
  const costs = { N, r, p, maxmem: 2 * MAX_MEMORY_BYTES };
  const derive = promisify<string, string, number, ScryptOptions, Buffer>(scrypt);
  return async (password) =>
    timingSafeEqual(await derive(password, salt, digest.length, costs), digest);
}

function readArgon2(hash: string): Verifier | null {
  // A hash that states no version has Argon2's first, which the library must be told.
  const [, variant, version = "16", m, t, p, salt = "", digest = ""] = ARGON2.exec(hash) ?? [];
  // RFC 9106, 3.1
  const isValid = Number(m) >= 8 * Number(p) && [salt, digest].every(isUnpaddedBase64);
  if (!isValid || !isAffordable(1024 * Number(m), Number(t))) return null;
  return (password) =>
    verifyArgon2(`$${variant}$v=${version}$m=${m},t=${t},p=${p}$${salt}$${digest}`, password);
}

function isAffordable(memoryBytes: number, passes: number): boolean {
  return memoryBytes <= MAX_MEMORY_BYTES && memoryBytes * passes <= MAX_WORK_BYTES;
}

function isUnpaddedBase64(text: string): boolean {
  return Buffer.from(text, "base64").toString("base64").replaceAll("=", "") === text;
}
