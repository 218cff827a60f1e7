// A subject's or an issuer's name (RFC 5280, 4.1.2.4).
import { toBinaryString, toHex } from "@/lib/keys/bytes";
import { ATTRIBUTE_NAMES } from "@/lib/keys/formats/oids";
import * as der from "./der-reader";
import { OID } from "./oids";
import { damage } from "./refusals";

export interface Attribute {
  type: string;
  value: der.Element;
}

/** From the general to the specific. Each part is a set, nearly always of one. */
export type Name = Attribute[][];

/** Accounts are bound to `writeName`'s text, so a change here would part them from their holders. */
const LABELS: typeof ATTRIBUTE_NAMES = {
  ...ATTRIBUTE_NAMES,
  [OID.surname]: "SN",
  [OID.givenName]: "GN",
};

const UNICODE_TYPES: Partial<Record<number, string>> = { 0x0c: "utf-8", 0x1e: "utf-16be" };
/** NumericString, PrintableString, TeletexString, IA5String and VisibleString, read as Latin-1. */
const BYTE_TYPES = [0x12, 0x13, 0x14, 0x16, 0x1a];
/** VideotexString, GraphicString and GeneralString. An identifier keeps them, and the next, in hex. */
const RARE_BYTE_TYPES = [0x15, 0x19, 0x1b];
const UNIVERSAL_STRING = 0x1c;

export function readName(name: der.Element | undefined): Name {
  return der.children(name).map((part) => readNamePart(part, der.TAG.set));
}

export function readNamePart(part: der.Element, tag: number): Attribute[] {
  return der.children(part, tag).map((attribute) => {
    const [type, value, extra] = der.children(attribute);
    if (!value || extra) throw damage();
    return { type: der.oid(type), value };
  });
}

export function valuesOf(name: Name, type: string): der.Element[] {
  return name.flat().flatMap((attribute) => (attribute.type === type ? [attribute.value] : []));
}

/** Null for what is no string. A malformed one throws, since a repair would make two values one. */
export function textOf({ tag, content }: der.Element): string | null {
  const encoding = UNICODE_TYPES[tag];
  if (encoding) return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(content);
  return BYTE_TYPES.includes(tag) ? toBinaryString(content) : null;
}

/** Exact but for the string types, and escaped as in RFC 4514, so no two names give one text. */
export function writeName(name: Name): string {
  const write = ({ type, value }: Attribute): string => {
    const text = textOf(value)?.replace(/[\\,+]|^#/g, "\\$&");
    return `${LABELS[type] ?? type}=${text ?? `#${toHex(value.bytes)}`}`;
  };
  return name.map((part) => part.map(write).sort().join("+")).join(", ");
}

/**
 * Equal for names that match, whatever their case, spacing, invisible characters and string types
 * (RFC 5280, 7.1; RFC 4518). A name lies below another when its text starts with the other's.
 */
export function comparableName(name: Name): string {
  return joinParts(name, (value) =>
    (textOf(value) ?? rareTextOf(value))
      ?.replace(/\s/g, " ")
      .replace(/[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, "")
      .normalize("NFKC")
      .toLowerCase()
      .replaceAll("ß", "ss")
      .replaceAll("ς", "σ"),
  );
}

/** It folds less, and must not change: stored ids and scopes are digests of it. */
export function storedName(name: Name): string {
  return joinParts(name, (value) => textOf(value)?.normalize("NFKC").toLowerCase());
}

function joinParts(name: Name, fold: (value: der.Element) => string | undefined): string {
  const write = ({ type, value }: Attribute): string => {
    const text = fold(value)?.replace(/\s+/g, " ").trim();
    return text === undefined ? `${type}#${toHex(value.bytes)}` : `${type}=${text}`;
  };
  return name.map((part) => JSON.stringify(part.map(write).sort())).join("");
}

function rareTextOf({ tag, content }: der.Element): string | undefined {
  if (RARE_BYTE_TYPES.includes(tag)) return toBinaryString(content);
  if (tag !== UNIVERSAL_STRING) return undefined;
  if (content.length % 4 > 0) throw damage();
  return toHex(content).replace(/.{8}/g, (unit) => String.fromCodePoint(parseInt(unit, 16)));
}

// The names in subjectAltName, name constraints and distribution points (RFC 5280, 4.2.1.6).

export interface GeneralName {
  /** One of `FORMS`, or "otherName" and an OID. */
  form: string;
  /** Text, a `comparableName`, or hex: an otherName's is of its DER. */
  value: string;
}

const FORMS: Partial<Record<number, string>> = {
  0x81: "e-mail",
  0x82: "DNS",
  0xa3: "X.400",
  0xa4: "directory",
  0xa5: "EDI party",
  0x86: "URI",
  0x87: "IP",
  0x88: "registered ID",
};

export function readGeneralName(name: der.Element | undefined): GeneralName {
  return readAnyName(name, directoryName);
}

function readAnyName(name: der.Element | undefined, directory: typeof directoryName): GeneralName {
  if (name?.tag === der.constructed(0)) {
    const [type, value] = der.children(name, name.tag);
    return { form: `otherName ${der.oid(type)}`, value: toHex(der.unwrap(value, 0).bytes) };
  }
  const form = name && FORMS[name.tag];
  if (!form) throw damage();
  if (form === "directory") return directory(readName(der.unwrap(name, 4)));
  const isText = ["e-mail", "DNS", "URI"].includes(form);
  return { form, value: (isText ? toBinaryString : toHex)(name.content) };
}

export function directoryName(name: Name): GeneralName {
  return { form: "directory", value: comparableName(name) };
}

/** A directory name as a distribution point. */
export function pointName(name: Name): GeneralName {
  return { form: "directory", value: storedName(name) };
}

/** A distribution point has full names, or one relative to its issuer (RFC 5280, 4.2.1.13). */
export function readPointNames(point: der.Element, issuer: Name): GeneralName[] {
  const choice = der.unwrap(point, 0);
  if (choice.tag === der.constructed(0)) {
    return der.children(choice, choice.tag).map((name) => readAnyName(name, pointName));
  }
  return [pointName([...issuer, readNamePart(choice, der.constructed(1))])];
}
