import { phrase, term, type Words } from "../../protocol/phrase";
import { isPrivate, type Part } from "./part";

export const DAMAGED = phrase("certificates.damaged");

/** The sentence for a file that was chosen as a certificate and holds none. */
export function whyNoCertificate(parts: Part[]): Words {
  const wayOut = phrase("certificates.choose");
  if (parts.some(isPrivate)) return [phrase("certificates.onlyKey"), wayOut];
  const [first] = parts;
  if (first?.kind !== "other") return [phrase("certificates.none"), wayOut];
  return first.what
    ? [phrase("certificates.somethingElse", { what: term(first.what) }), wayOut]
    : DAMAGED;
}
