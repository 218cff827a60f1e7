// What word processors and secret stores put around a key file.
import { type Bytes, concat, fromBinaryString, toBinaryString } from "../bytes";
import { decodeBase64Runs, toAscii } from "./pem";

/** A group to skip, a character by its number, a control word, a control symbol, or mere layout. */
const RTF_MARKUP =
  /\{\\\*[^{}]*\}|\\'([\da-f]{2})|\\u(-?\d+) ?(?:\?|\\'[\da-f]{2})?|\\([a-z]+)(?:-?\d+)? ?|\\([^])|[{}\r\n]/g;
/** All other markup stands for nothing that matters in PEM. */
const RTF_TEXT = new Map([
  ...["par", "line", "cell", "\n", "\r"].map((name) => [name, "\n"] as const),
  ...["emdash", "endash", "_"].map((name) => [name, "-"] as const),
  ["~", " "],
  ["\\", "\\"],
]);

const BASE64_RUN = /[A-Za-z0-9+/]{40}[A-Za-z0-9+/\s]*/g;
/** A store may wrap what its user had wrapped already. */
const MAX_BASE64_DEPTH = 2;

/** The file without any RTF markup, then what the base64 in it decodes to, and so on inwards. */
export function* layersOf(file: Uint8Array): Generator<Bytes> {
  let layer = withoutRtf(new Uint8Array(file));
  yield layer;
  for (let depth = 0; depth < MAX_BASE64_DEPTH; depth++) {
    layer = concat(decodeBase64Runs(toAscii(layer), BASE64_RUN));
    yield layer;
  }
}

function withoutRtf(file: Bytes): Bytes {
  // Dropping zero bytes undoes UTF-16.
  const source = toBinaryString(file).replaceAll("\0", "");
  if (!source.slice(0, 10).includes("{\\rtf")) return file;
  const text = source.replace(
    RTF_MARKUP,
    (_, hex?: string, decimal?: string, word?: string, symbol?: string) => {
      if (!hex && !decimal) return RTF_TEXT.get(word ?? symbol ?? "") ?? "";
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      return code >= 0 && code <= 0xff ? String.fromCharCode(code) : "-";
    },
  );
  return fromBinaryString(text);
}
