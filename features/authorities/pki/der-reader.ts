// Walks DER (X.690) one level at a time. It copies nothing and builds no tree, so a list of any
// length fits in memory, and what is verified or compared is always the bytes that were signed.
import type { Bytes } from "@/lib/keys/bytes";
import * as asn1 from "@/lib/keys/formats/asn1";
import { MAX_NUMBER_BYTES } from "./limits";
import { damage } from "./refusals";

export interface Element {
  tag: number;
  /** The whole element, and the part after its tag and length. */
  bytes: Bytes;
  content: Bytes;
}

export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bits: 0x03,
  octets: 0x04,
  oid: 0x06,
  enumerated: 0x0a,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  set: 0x31,
} as const;

/** The tag [n] on a primitive value, and on a constructed or EXPLICIT one. */
export const primitive = (tagNumber: number): number => 0x80 | tagNumber;
export const constructed = (tagNumber: number): number => 0xa0 | tagNumber;

function elementAt(bytes: Bytes, start: number): Element {
  const tag = bytes[start];
  let length = bytes[start + 1];
  let position = start + 2;
  if (tag === undefined || length === undefined) throw damage();
  // X.509 has no tags of several bytes, and DER no indefinite length.
  if ((tag & 0x1f) === 0x1f || length === 0x80 || length > 0x84) throw damage();
  if (length > 0x80) {
    const end = position + length - 0x80;
    for (length = 0; position < end; position++) length = length * 256 + (bytes[position] ?? 0);
  }
  const end = position + length;
  if (end > bytes.length) throw damage();
  return { tag, bytes: bytes.subarray(start, end), content: bytes.subarray(position, end) };
}

/** The one element that fills `bytes`. */
export function decode(bytes: Bytes): Element {
  const element = elementAt(bytes, 0);
  if (element.bytes.length !== bytes.length) throw damage();
  return element;
}

export function required(element: Element | undefined, tag: number): Element {
  if (element?.tag !== tag) throw damage();
  return element;
}

export function* walk(parent: Element | undefined, tag: number = TAG.sequence): Generator<Element> {
  const { content } = required(parent, tag);
  for (let position = 0; position < content.length;) {
    const child = elementAt(content, position);
    position += child.bytes.length;
    yield child;
  }
}

/** For all but a revocation list's entries, so a hostile file cannot fill the memory. */
export function children(parent: Element | undefined, tag: number = TAG.sequence): Element[] {
  const found: Element[] = [];
  for (const child of walk(parent, tag)) if (found.push(child) > 4096) throw damage();
  return found;
}

/** Takes an OPTIONAL field from the front of `fields`. */
export function take(fields: Element[], ...tags: number[]): Element | undefined {
  return fields[0] && tags.includes(fields[0].tag) ? fields.shift() : undefined;
}

/** What the EXPLICIT tag [n] wraps. */
export function unwrap(element: Element | undefined, tagNumber: number): Element {
  return decode(required(element, constructed(tagNumber)).content);
}

export function oid(element: Element | undefined): string {
  const { content } = required(element, TAG.oid);
  if (content.length > 64 || (content.at(-1) ?? 0x80) >= 0x80) throw damage();
  let dotted = "";
  let arc = 0n;
  for (const byte of content) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    // The first number holds two arcs (X.690, 8.19.4).
    dotted += dotted ? `.${arc}` : arc < 80n ? `${arc / 40n}.${arc % 40n}` : `2.${arc - 80n}`;
    arc = 0n;
  }
  return dotted;
}

export function integer(element: Element | undefined, tag: number = TAG.integer): bigint {
  const { content } = required(element, tag);
  if (content.length === 0 || content.length > MAX_NUMBER_BYTES) throw damage();
  const unsigned = content.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * content.length, unsigned);
}

/** A serial number as OpenSSL prints it, but in lower case: "00", "ff", "-01". */
export function serial(element: Element | undefined): string {
  const value = integer(element);
  const digits = (value < 0n ? -value : value).toString(16);
  return `${value < 0n ? "-" : ""}${digits.length % 2 ? "0" : ""}${digits}`;
}

/** A BOOLEAN whose default is false. */
export function isTrue(element: Element | undefined): boolean {
  return element?.content.some((byte) => byte !== 0) ?? false;
}

/** A BIT STRING of whole bytes: a key or a signature. */
export function bits(element: Element | undefined): Bytes {
  const { content } = required(element, TAG.bits);
  if (content[0] !== 0) throw damage();
  return content.subarray(1);
}

export function time(element: Element | undefined): Date {
  if (element?.tag !== TAG.utcTime && element?.tag !== TAG.generalizedTime) throw damage();
  return asn1.time(asn1.decode(element.bytes));
}
