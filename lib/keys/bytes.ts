import { ECPAuthError } from "../protocol/errors";
import { phrase } from "../protocol/words";

export type Bytes = Uint8Array<ArrayBuffer>;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function isHex(text: string): boolean {
  return text.length % 2 === 0 && /^[0-9a-f]*$/i.test(text);
}

export function fromHex(hex: string): Bytes {
  if (!isHex(hex)) throw new ECPAuthError("invalid_request", phrase("reasons.notHex"));
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** One character for each byte, which is what `btoa` takes. */
export function toBinaryString(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function fromBinaryString(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function utf8(text: string): Bytes {
  return new TextEncoder().encode(text);
}

export function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

export async function digest(bytes: Bytes, hash = "SHA-256"): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest(hash, bytes));
}

export function concat(parts: readonly ArrayLike<number>[]): Bytes {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function withoutLeadingZeros(number: Bytes): Bytes {
  const start = number.findIndex((byte) => byte !== 0);
  return number.subarray(start === -1 ? number.length : start);
}

/** A big-endian number at exactly `length` bytes, or null if it does not fit. */
export function toFixedLength(number: Bytes, length: number): Bytes | null {
  const digits = withoutLeadingZeros(number);
  return digits.length > length ? null : concat([new Uint8Array(length - digits.length), digits]);
}
