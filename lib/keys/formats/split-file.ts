import { phrase } from "../../protocol/words";
import { type Bytes, fromBinaryString, toBinaryString } from "../bytes";
import { MAX_KEY_FILE_BYTES, MAX_PARTS_PER_FILE } from "../limits";
import { decodeFirst } from "./asn1";
import { describeBlock, describeRest } from "./foreign-formats";
import { classify, type Part } from "./part";
import { findBareBase64, type PemBlock, splitPem, toAscii } from "./pem";
import { overLimit } from "./refusals";
import { layersOf } from "./wrappings";

/** A SEQUENCE with a long or indefinite length, or one that opens with a version number. */
const DER_START = /^0([\x80-\x84]|[^]\x02\x01)/;
/** DER that was taken for text: its lengths are re-encoded or lost, but not the tags that follow. */
const MANGLED_DER = /^[\x80-\xff]{0,3}0[^]{1,24}[\x01-\x06]/;
/** Where `cat` has put DER after PEM. */
const DER_AFTER_PEM = /(?<=-----\r?\n?)(?=0(?:[\x80-\x84]|[^]\x02\x01))/;

/** Every piece of a file, whether DER, PEM, bare base64 or a mix. Nothing is decrypted yet. */
export function splitFile(file: Uint8Array): Part[] {
  if (file.length > MAX_KEY_FILE_BYTES) {
    throw overLimit(phrase("keyFiles.tooLarge", { size: MAX_KEY_FILE_BYTES / 1024 }));
  }
  let unusable: Part[] = [];
  for (const layer of layersOf(file)) {
    const parts = splitLayer(layer);
    if (parts.some(({ kind }) => kind !== "other")) return parts;
    if (unusable.length === 0) unusable = parts;
  }
  return unusable;
}

function splitLayer(layer: Bytes): Part[] {
  const { parts, rest } = takeDer(layer);
  for (const section of limited(toBinaryString(rest).split(DER_AFTER_PEM))) {
    const binary = takeDer(fromBinaryString(section));
    parts.push(...binary.parts, ...readText(binary.rest));
  }
  return limited(parts);
}

function takeDer(bytes: Bytes): { parts: Part[]; rest: Bytes } {
  const parts: Part[] = [];
  let rest = bytes;
  for (let next = decodeFirst(rest); next; next = decodeFirst(rest)) {
    const found = classify(next.node);
    if (found.length === 0) break;
    parts.push(...found);
    limited(parts);
    // An editor or `echo` may have put a line break after it.
    const gap = next.rest.findIndex((byte) => byte > 0x20);
    rest = next.rest.subarray(gap === -1 ? next.rest.length : gap);
  }
  return { parts, rest };
}

function readText(bytes: Bytes): Part[] {
  const { blocks, outside } = splitPem(toAscii(bytes));
  const bare = limited(findBareBase64(outside));
  const parts = [
    ...limited(blocks).flatMap(readBlock),
    ...bare.flatMap((der) => takeDer(der).parts),
    ...describeRest(bytes, outside),
  ];
  const isDamaged = [bytes, ...bare].some((der) => {
    const start = toBinaryString(der.subarray(0, 64));
    return DER_START.test(start) || MANGLED_DER.test(start.replaceAll("\0", ""));
  });
  return parts.length === 0 && isDamaged ? [{ kind: "other", what: null }] : parts;
}

function readBlock(block: PemBlock): Part[] {
  const { label, bytes, dekInfo } = block;
  if (bytes && dekInfo && !label.startsWith("DSA")) {
    return [
      { kind: "dek-info-key", ...dekInfo, ciphertext: bytes, isRsa: label.startsWith("RSA") },
    ];
  }
  const parts = bytes && !dekInfo ? takeDer(bytes).parts : [];
  return parts.length > 0 ? parts : [describeBlock(block)];
}

export function limited<Item>(items: Item[]): Item[] {
  if (items.length > MAX_PARTS_PER_FILE) {
    throw overLimit(phrase("keyFiles.tooManyParts", { max: MAX_PARTS_PER_FILE }));
  }
  return items;
}
