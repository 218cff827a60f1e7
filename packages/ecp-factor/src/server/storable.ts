import { createHash } from "node:crypto";

/**
 * PostgreSQL refuses a NUL and cannot index a long text, and UTF-8 makes all lone surrogates one.
 * So only short, printable ASCII is stored as it is. It has no space, and so never looks hashed.
 */
export function storable(text: string): string {
  if (/^[!-~]{1,190}$/.test(text)) return text;
  return `sha256 ${createHash("sha256").update(text, "utf16le").digest("hex")}`;
}
