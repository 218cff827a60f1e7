// PEM (RFC 7468), read as leniently as people save and paste it.
import { type Bytes, fromBinaryString, fromHex, toBinaryString } from "../bytes";

export interface PemBlock {
  /** Without spaces, such as "ECPRIVATEKEY". */
  label: string;
  /** Null if the block is cut off or is not base64. */
  bytes: Bytes | null;
  /** OpenSSL's traditional encryption header (RFC 1421, 4.6.1.3). */
  dekInfo: { cipherName: string; iv: Bytes } | null;
}

const BOUNDARY = /-\s?(BEGIN|END)([A-Z0-9#.\s]{3,60})-/g;
// With its line breaks lost the IV runs into the base64, so its length must end it.
const DEK_INFO =
  /DEK-Info:\s*(?:(DES[\w-]{1,20}),\s*([\dA-F]{16})|([\w-]{1,30}),\s*([\dA-F]{16,32}))/i;
// A DER SEQUENCE begins with 0x30, which base64 writes as M and a letter from A to P.
const BARE_BASE64 = /\bM[A-P][A-Za-z0-9+/][A-Za-z0-9+/\s]{40,}/g;

export function toPem(label: string, bytes: Uint8Array): string {
  const lines = btoa(toBinaryString(bytes)).replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/**
 * All that matters in PEM is ASCII, so the encoding need not be known. Dropping zero bytes undoes
 * UTF-16. Byte-order marks and typographic dashes become hyphens, which a block's body ignores.
 */
export function toAscii(file: Uint8Array): string {
  return toBinaryString(file)
    .replaceAll("\0", "")
    .replace(/\xc2?\xa0/g, " ")
    .replace(/\\[rnt]/g, "\n")
    .replace(/[^\t-\r -~]+/g, "-");
}

/** The blocks in a text, and the text that lies outside them. */
export function splitPem(text: string): { blocks: PemBlock[]; outside: string } {
  const blocks: PemBlock[] = [];
  let outside = "";
  let open: string | null = null;
  let position = 0;
  for (const { 0: boundary, 1: edge, 2: spaced = "", index } of text.matchAll(BOUNDARY)) {
    const label = spaced.replace(/\s/g, "");
    const before = text.slice(position, index);
    if (open === null) outside += `${before}-`;
    if (edge === "END") blocks.push(open === null ? cutOff(label) : readBlock(open, before));
    else if (open !== null) blocks.push(cutOff(open));
    open = edge === "BEGIN" ? label : null;
    position = index + boundary.length;
  }
  if (open === null) outside += text.slice(position);
  else blocks.push(cutOff(open));
  return { blocks, outside };
}

/** What may be DER in base64 with no boundary lines. */
export function findBareBase64(text: string): Bytes[] {
  return decodeBase64Runs(text, BARE_BASE64);
}

/** Prose that follows a run trails as noise. */
export function decodeBase64Runs(text: string, pattern: RegExp): Bytes[] {
  return Array.from(text.matchAll(pattern), ([run]) => {
    const base64 = run.replace(/\s/g, "");
    return fromBinaryString(atob(base64.length % 4 === 1 ? base64.slice(0, -1) : base64));
  });
}

function cutOff(label: string): PemBlock {
  return { label, bytes: null, dekInfo: null };
}

function readBlock(label: string, body: string): PemBlock {
  const header = DEK_INFO.exec(body);
  const cipherName = (header?.[1] ?? header?.[3])?.toUpperCase();
  const iv = header?.[2] ?? header?.[4] ?? "";
  // Besides white space: the boundary's hyphens, a mail's quoting, and a string's quotes.
  const base64 = body
    .slice(header ? header.index + header[0].length : 0)
    .replace(/[-\s>"'\\=]/g, "");
  if (/[^A-Za-z0-9+/]/.test(base64) || base64.length % 4 === 1 || iv.length % 2 === 1) {
    return cutOff(label);
  }
  const dekInfo = cipherName ? { cipherName, iv: fromHex(iv) } : null;
  return { label, bytes: fromBinaryString(atob(base64)), dekInfo };
}
