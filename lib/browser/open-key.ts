import type { OpenedKey } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import type { Proof } from "@/lib/protocol/schemas";
import { isSameSecret } from "@/lib/protocol/secret-strength";
import { fileOf, passphrasesOf, readFile, textOf } from "./form-values";
import { inWorker } from "./in-worker";
import { getJson } from "./server";
import { readStored, writeStored } from "./storage";

/** Opens the file in a form's `<KeyFileFields>`. A wrong passphrase ends here, in the browser. */
export async function openKey(form: FormData): Promise<OpenedKey> {
  const file = await readFile(fileOf(form, "keyFile"));
  const key = await inWorker("openKeyFile", file, ...passphrasesOf(form));
  noteProtection(key.protection);
  return key;
}

/** The challenge is fetched only now, so a page that was left open does not go stale. */
export async function proveKey({ privateKey }: OpenedKey): Promise<Proof> {
  const { nonce, nonce_id } = await getJson<{ nonce: string; nonce_id: number }>("/ecp/challenge/");
  return { nonce_id, signature: await signChallenge(privateKey, nonce) };
}

const NAME = "ecp-weak-key";

/** Lets the next page in this tab offer a better passphrase. The server never sees the file. */
export function noteProtection(protection: OpenedKey["protection"] | null): void {
  writeStored("sessionStorage", NAME, protection === "strong" ? null : protection);
}

/** Only a sign-in sees both secrets, so it is here that a later change which made them one shows. */
export function noteSameSecret(form: FormData): void {
  const isSame = isSameSecret(textOf(form, "passphrase"), textOf(form, "password"));
  if (isSame) writeStored("sessionStorage", NAME, "same");
}

export function notedWeakness(): string | null {
  return readStored("sessionStorage", NAME);
}
