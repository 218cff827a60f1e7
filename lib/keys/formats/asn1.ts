// Typed access to BER, decoded by asn1js. A node of the wrong type means a damaged file.
import * as asn1js from "asn1js";
import { phrase } from "../../protocol/words";
import { type Bytes, concat, toBinaryString } from "../bytes";
import { MAX_ASN1_DEPTH, MAX_ASN1_NODES } from "../limits";
import { damaged, overLimit } from "./refusals";

export type Node = asn1js.BaseBlock;

const CONTEXT_SPECIFIC = 3;
const TYPES: Partial<Record<number, string>> = {
  1: "boolean",
  2: "integer",
  3: "bits",
  4: "octets",
  6: "oid",
  16: "sequence",
  23: "time",
  24: "time",
};

/** The element at the start of `bytes`, or null. */
function decodeAny(bytes: Bytes): { node: Node; rest: Bytes } | null {
  let decoded: asn1js.FromBerResult;
  try {
    decoded = asn1js.fromBER(bytes, {
      maxDepth: MAX_ASN1_DEPTH,
      maxNodes: MAX_ASN1_NODES,
      parseEmbedded: false,
      copyInput: false,
    });
  } catch {
    // Malformed strings and times throw; all other faults come back as an offset of -1.
    return null;
  }
  const { offset, result } = decoded;
  if (offset !== -1) return { node: result, rest: bytes.subarray(offset) };
  if (/nesting depth|node count/i.test(result.error)) throw overLimit(phrase("keyFiles.tooDeep"));
  return null;
}

/** The SEQUENCE at the start of what may be anything, or null. */
export function decodeFirst(bytes: Bytes): { node: Node; rest: Bytes } | null {
  return bytes[0] === 0x30 ? decodeAny(bytes) : null;
}

export function decode(bytes: Bytes): Node {
  const decoded = decodeAny(bytes);
  if (!decoded) throw damaged();
  return decoded.node;
}

/** "integer", "sequence", "[0]" and so on. */
export function typeOf(node: Node | undefined): string {
  if (!node) return "absent";
  const { tagClass, tagNumber } = node.idBlock;
  return tagClass === CONTEXT_SPECIFIC ? `[${tagNumber}]` : (TYPES[tagNumber] ?? "other");
}

/** The types of a node's children, such as "integer sequence octets". */
export function shapeOf(node: Node | undefined): string {
  return node instanceof asn1js.Constructed ? children(node).map(typeOf).join(" ") : "";
}

export function children(node: Node | undefined): Node[] {
  if (!(node instanceof asn1js.Constructed)) throw damaged();
  return node.valueBlock.value;
}

/** What an EXPLICIT tag wraps. */
export function unwrap(node: Node | undefined): Node {
  const [inner] = children(node);
  if (!inner) throw damaged();
  return inner;
}

export function encoded(node: Node): Bytes {
  return new Uint8Array(node.valueBeforeDecodeView);
}

/** A value's content. BER may split a string into pieces, and those again (X.690, 8.7.3). */
export function content(node: Node | undefined): Bytes {
  if (!node) throw damaged();
  if (!node.idBlock.isConstructed) {
    return encoded(node).subarray(node.idBlock.blockLength + node.lenBlock.blockLength);
  }
  const pieces = node instanceof asn1js.OctetString ? node.valueBlock.value : children(node);
  return concat(pieces.map(content));
}

/** A BIT STRING's bytes, less the count of unused bits that leads them. */
export function bits(node: Node | undefined): Bytes {
  if (typeOf(node) !== "bits") throw damaged();
  return content(node).subarray(1);
}

export function oid(node: Node | undefined): string {
  if (!(node instanceof asn1js.ObjectIdentifier) || content(node).length > 64) throw damaged();
  const id = node.getValue();
  // This is PKCS's arc, 1.2.840.113549, after a text transfer has turned its CR byte into LF.
  if (id.startsWith("1.2.840.113546.")) throw damaged();
  return id;
}

/** A positive INTEGER. One too large to be exact is still too large for every limit. */
export function count(node: Node | undefined): number {
  if (typeOf(node) !== "integer") throw damaged();
  const value = content(node).reduce((sum, byte) => sum * 256 + byte, 0);
  if (value === 0) throw damaged();
  return value;
}

/** The value of any of the string types, or null. */
export function text(node: Node | undefined): string | null {
  return node instanceof asn1js.BaseStringBlock ? node.getValue() : null;
}

const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:(\d\d)(?:\.\d+)?)?(?:Z|([+-]\d\d)(\d\d))$/;

/**
 * RFC 5280 (4.1.2.5) wants UTC, to the second. Like OpenSSL, this also reads a time with an offset
 * or no seconds, and drops a fraction. A two-digit year is from 1950 to 2049.
 */
export function time(node: Node | undefined): Date {
  const written = toBinaryString(content(node));
  const hasCentury = node instanceof asn1js.GeneralizedTime || /^\d{14}/.test(written);
  const century = hasCentury ? "" : written < "50" ? "20" : "19";
  const [, year, month, day, hour, minute, second = "00", zoneHours = "+00", zoneMinutes = "00"] =
    TIME.exec(century + written) ?? [];
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}.000`;
  // Date would take 31 February, and much else.
  if (new Date(`${local}Z`).toJSON() !== `${local}Z`) throw damaged();
  const date = new Date(`${local}${zoneHours}:${zoneMinutes}`);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) throw damaged();
  return date;
}

/** AlgorithmIdentifier, ContentInfo and SafeBag all begin with an OID and what it governs. */
export function identified(node: Node | undefined): { id: string; value: Node | undefined } {
  const [id, value] = children(node);
  return { id: oid(id), value };
}
