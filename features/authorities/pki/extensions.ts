// Certificates, lists, their entries and OCSP answers all write extensions alike (RFC 5280, 4.1).
import type { Bytes } from "@/lib/keys/bytes";
import { phrase } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import { damage, Fault, unsupported } from "./refusals";

export interface Extension {
  id: string;
  isCritical: boolean;
  value: Bytes;
  /** The whole Extension. */
  bytes: Bytes;
}

export function readExtensions(list: der.Element | undefined): Extension[] {
  const seen = new Set<string>();
  return (list ? der.children(list) : []).map((extension) => {
    const fields = der.children(extension);
    const id = der.oid(fields.shift());
    const isCritical = der.isTrue(der.take(fields, der.TAG.boolean));
    if (fields.length !== 1) throw damage();
    if (seen.has(id)) throw new Fault(phrase("paths.extensionTwice", { id }));
    seen.add(id);
    const value = der.required(fields[0], der.TAG.octets).content;
    return { id, isCritical, value, bytes: extension.bytes };
  });
}

/** Takes the extensions under the EXPLICIT tag [n], which must be the last of `fields`. */
export function takeExtensions(fields: der.Element[], tagNumber: number): Extension[] {
  const tagged = der.take(fields, der.constructed(tagNumber));
  if (fields.length > 0) throw damage();
  return readExtensions(tagged && der.unwrap(tagged, tagNumber));
}

export function findExtension(extensions: Extension[], id: string): der.Element | undefined {
  const found = extensions.find((extension) => extension.id === id);
  return found && der.decode(found.value);
}

/** The items of an extension that is a SEQUENCE OF. */
export function itemsOf(extensions: Extension[], id: string): der.Element[] {
  const list = findExtension(extensions, id);
  return list ? der.children(list) : [];
}

export function checkCritical(extensions: Extension[], understood: readonly string[]): void {
  const unknown = extensions.find(({ id, isCritical }) => isCritical && !understood.includes(id));
  if (unknown) throw unsupported(phrase("paths.criticalExtension", { id: unknown.id }));
}
