// A list may be 100 MB. `formats/pem.ts` would hold that several times over, as strings.
import { type Bytes, utf8 } from "@/lib/keys/bytes";
import { TAG } from "./der-reader";
import { damage, Fault } from "./refusals";

const BEGIN = utf8("-----BEGIN X509 CRL-----");
const END = utf8("-----END X509 CRL-----");
const PIECE_BYTES = 64 * 1024;

/** The DER of each list in a file, which is one list as DER, or any number as PEM. */
export function splitListFile(file: Uint8Array): Bytes[] {
  // A plain view, not a copy: a Buffer's `subarray` is much slower.
  const bytes = new Uint8Array(file.buffer as ArrayBuffer, file.byteOffset, file.length);
  if (bytes[0] === TAG.sequence) return [bytes];
  // As Windows PowerShell's `>` writes text.
  const text =
    bytes[0] === 0xff && bytes[1] === 0xfe
      ? utf8(new TextDecoder("utf-16le").decode(bytes))
      : bytes;
  const lists: Bytes[] = [];
  const view = Buffer.from(text.buffer, text.byteOffset, text.length);
  for (let start = view.indexOf(BEGIN); start !== -1;) {
    const end = view.indexOf(END, start);
    if (end === -1) throw damage();
    lists.push(decodeBase64(text.subarray(start + BEGIN.length, end)));
    start = view.indexOf(BEGIN, end);
  }
  if (lists.length === 0) throw new Fault("is neither DER nor a PEM block labelled X509 CRL");
  return lists;
}

function decodeBase64(text: Bytes): Bytes {
  const decoded = new Uint8Array(Math.ceil((text.length * 3) / 4));
  const decoder = new TextDecoder();
  let length = 0;
  let pending = "";
  for (let start = 0; start < text.length; start += PIECE_BYTES) {
    pending += decoder.decode(text.subarray(start, start + PIECE_BYTES)).replace(/\s+/g, "");
    const whole = pending.length - (pending.length % 4);
    const piece = atob(pending.slice(0, whole));
    for (let index = 0; index < piece.length; index++) decoded[length++] = piece.charCodeAt(index);
    pending = pending.slice(whole);
  }
  if (pending) throw damage();
  return decoded.subarray(0, length);
}
