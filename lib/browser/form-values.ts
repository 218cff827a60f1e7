import { MAX_KEY_FILE_BYTES } from "@/lib/keys/limits";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Account } from "@/lib/protocol/schemas";

export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === "string" ? value : "";
}

export function accountOf(form: FormData): Account {
  return { username: textOf(form, "username"), password: textOf(form, "password") };
}

/** The file chosen in a field, if any. */
export function fileOf(form: FormData, name: string): File | null {
  const value = form.get(name);
  return value instanceof File && value.name ? value : null;
}

/** Reads one byte past the limit at most: enough for lib/keys to refuse a huge file. */
export async function readFile(file: File | null): Promise<Uint8Array<ArrayBuffer>> {
  if (!file) throw new ECPAuthError("not_a_private_key", phrase("fields.noFile"));
  try {
    return new Uint8Array(await file.slice(0, MAX_KEY_FILE_BYTES + 1).arrayBuffer());
  } catch (cause) {
    const message = phrase("fields.fileMoved");
    throw new ECPAuthError("damaged_key_file", message, { cause });
  }
}
