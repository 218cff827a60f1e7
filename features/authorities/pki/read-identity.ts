import { fromHex, toBinaryString, toHex } from "@/lib/keys/bytes";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import * as naming from "./distinguished-name";
import { findExtension, itemsOf } from "./extensions";
import { MAX_IDENTIFIER_LENGTH } from "./limits";
import { isOid, OID } from "./oids";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal, Fault, predicateOf, toDisplay } from "./refusals";

export interface Identity {
  id: string;
  /** Safe to show. */
  name: string;
  email: string | null;
}

const NAMED_FIELDS = new Map<string, (leaf: PathCertificate) => string[]>([
  ["serialNumber", (leaf) => naming.valuesOf(leaf.subjectName, OID.serialNumber).map(toId)],
  ["email", (leaf) => addressesOf(leaf).slice(0, 1)],
  ["upn", (leaf) => otherNames(leaf.altNames, OID.userPrincipalName).map(toId).map(lowerAscii)],
  ["subject", (leaf) => [naming.writeName(leaf.subjectName)]],
]);

export function isIdentityField(text: string): boolean {
  return NAMED_FIELDS.has(text) || isOid(text);
}

/** The identity of someone who may sign in, which a CA may not. */
export function readPerson(leaf: PathCertificate, field: string): Identity {
  if (!leaf.isAuthority) return readIdentity(leaf, field);
  throw new ECPAuthError("invalid_certificate_path", phrase("authorities.noPerson"));
}

/** Who a certificate says its holder is. That counts only once its path is validated. */
export function readIdentity(leaf: PathCertificate, field: string): Identity {
  try {
    const [id, ...others] = NAMED_FIELDS.get(field)?.(leaf) ?? valuesByOid(leaf, field).map(toId);
    if (!id?.trim()) throw new Fault(phrase("paths.fieldMissing"));
    if (others.length > 0) throw new Fault(phrase("paths.fieldRepeated"));
    if (!isUsable(id)) {
      throw new Fault(phrase("paths.fieldUnusable", { max: MAX_IDENTIFIER_LENGTH }));
    }
    const [email] = addressesOf(leaf);
    return {
      id,
      name: toDisplay(nameOf(leaf) || id),
      email: email && isUsable(email) ? email : null,
    };
  } catch (fault) {
    throw certificateRefusal(
      leaf,
      phrase("paths.noIdentity", { field: toDisplay(field), fault: predicateOf(fault) }),
    );
  }
}

function isUsable(text: string): boolean {
  return text.length <= MAX_IDENTIFIER_LENGTH && !/\p{Cc}/u.test(text);
}

function valuesByOid(leaf: PathCertificate, id: string): der.Element[] {
  // The SID is an otherName inside its extension (MS-WCCE), and counts nowhere else.
  if (id === OID.activeDirectorySid) {
    return otherNames(itemsOf(leaf.extensions, id).map(naming.readGeneralName), `${id}.1`);
  }
  const attributes = itemsOf(leaf.extensions, OID.subjectDirectoryAttributes).flatMap((item) => {
    const [type, values] = der.children(item);
    return der.oid(type) === id ? der.children(values, der.TAG.set) : [];
  });
  const extension = findExtension(leaf.extensions, id);
  return [
    ...naming.valuesOf(leaf.subjectName, id),
    ...otherNames(leaf.altNames, id),
    ...attributes,
    ...(extension ? [extension] : []),
  ];
}

function otherNames(names: naming.GeneralName[], id: string): der.Element[] {
  const found = names.filter(({ form }) => form === `otherName ${id}`);
  return found.map(({ value }) => der.decode(fromHex(value)));
}

/** Text as it is, even in an OCTET STRING. All else is "#" and its DER in hex, as no text can be. */
function toId(value: der.Element): string {
  if (value.content.length === 0) return "";
  const isAscii =
    value.tag === der.TAG.octets && value.content.every((byte) => byte >= 0x20 && byte < 0x7f);
  const text = isAscii ? toBinaryString(value.content) : naming.textOf(value);
  return text?.replace(/^[#\\]/, "\\$&") ?? `#${toHex(value.bytes)}`;
}

function addressesOf({ altNames, subjectName }: PathCertificate): string[] {
  return [
    ...altNames.filter(({ form }) => form === "e-mail").map(({ value }) => value),
    ...naming.valuesOf(subjectName, OID.emailAddress).map((value) => naming.textOf(value) ?? ""),
  ].map(lowerAscii);
}

/** Of several, the last is the most specific. */
function nameOf({ subjectName }: PathCertificate): string {
  const last = (type: string): string =>
    naming.valuesOf(subjectName, type).map(naming.textOf).at(-1) ?? "";
  return last(OID.commonName).trim() || `${last(OID.givenName)} ${last(OID.surname)}`.trim();
}

/** `toLowerCase` would also turn the Kelvin sign into someone else's "k". */
function lowerAscii(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
