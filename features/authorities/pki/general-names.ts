// The names in subjectAltName, name constraints and distribution points (RFC 5280, 4.2.1.6).
import { toBinaryString, toHex } from "@/lib/keys/bytes";
import * as der from "./der-reader";
import {
  comparableName,
  type Name,
  readName,
  readNamePart,
  storedName,
} from "./distinguished-name";
import { damage } from "./refusals";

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
