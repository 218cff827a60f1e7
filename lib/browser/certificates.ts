import { utf8 } from "@/lib/keys/bytes";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { fileOf, passphrasesOf, readFile } from "./form-values";
import { inWorker } from "./in-worker";
import { getJson } from "./server";

/** The dates come from the server, so a wrong clock on this computer does no harm. */
export async function makeCertificate(key: OpenedKey, username: string): Promise<string> {
  const window = await getJson<{ not_before: string; not_after: string }>("/ecp/validity/");
  return inWorker("createCertificate", key, {
    username,
    notBefore: new Date(window.not_before),
    notAfter: new Date(window.not_after),
  });
}

/**
 * The user's own certificate for this key: from the form's certificate file, else from the key
 * file. Its issuers in either file follow it. Nothing else that the files hold comes out.
 */
export async function findCertificate(form: FormData, key: OpenedKey): Promise<string | null> {
  const file = fileOf(form, "certificateFile");
  if (!file)
    return key.certificatePem && inWorker("extractChain", utf8(key.certificatePem), key, "");
  return inWorker("extractChain", await readFile(file), key, ...passphrasesOf(form));
}

/** The certificate that a form's `<OwnKeyFields>` ask for. */
export async function chooseCertificate(
  form: FormData,
  key: OpenedKey,
  username: string,
): Promise<string> {
  const own = form.has("newCertificate") ? null : await findCertificate(form, key);
  return own ?? makeCertificate(key, username);
}
