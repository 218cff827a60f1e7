import type { Bytes } from "@/lib/keys/bytes";
import { MAX_KEY_FILE_BYTES } from "@/lib/keys/limits";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/words";
import type { Account } from "@/lib/protocol/schemas";

export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === "string" ? value : "";
}

export function accountOf(form: FormData): Account {
  return { username: textOf(form, "username"), password: textOf(form, "password") };
}

export function passphrasesOf(form: FormData): [first: string, second: string] {
  return [textOf(form, "passphrase"), textOf(form, "secondPassphrase")];
}

/** The app's own fields. One that came several times, as from checkboxes, has a list. */
export function profileOf(form: FormData): Record<string, unknown> {
  const fields = [...form.keys()].filter((name) => name.startsWith("profile."));
  const valueOf = (all: unknown[]): unknown => (all.length > 1 ? all : all[0]);
  return Object.fromEntries(
    fields.map((name) => [name.replace("profile.", ""), valueOf(form.getAll(name))]),
  );
}

/** The file chosen in a field, if any. */
export function fileOf(form: FormData, name: string): File | null {
  const value = form.get(name);
  return value instanceof File && value.name ? value : null;
}

/** Reads one byte past the limit at most: enough for lib/keys to refuse a huge file. */
export async function readFile(file: File | null, limit = MAX_KEY_FILE_BYTES): Promise<Bytes> {
  if (!file) throw new ECPAuthError("not_a_private_key", phrase("fields.noFile"));
  try {
    return new Uint8Array(await file.slice(0, limit + 1).arrayBuffer());
  } catch (cause) {
    const message = phrase("fields.fileMoved");
    throw new ECPAuthError("damaged_key_file", message, { cause });
  }
}
