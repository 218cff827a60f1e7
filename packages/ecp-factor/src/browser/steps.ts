// All that the fields do with a key. It loads only once someone chooses a file or makes a key.
import { download } from "@/lib/browser/download";
import { readFile } from "@/lib/browser/form-values";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { ECPAuthError, hasCode, unreachable } from "@/lib/protocol/errors";
import { DEFAULTS } from "@/lib/protocol/limits";
import { phrase } from "@/lib/protocol/words";
import { checkNewPassphrase } from "@/lib/protocol/secret-strength";
import { certificateWindow } from "@/lib/protocol/time";
import type { Challenge } from "@/lib/server/sign-in/challenge-rules";
import type { ChosenFile } from "../react/file-inputs";
import { ask } from "./ask";
import { offThread } from "./off-thread";

export { prepareWorker } from "./off-thread";

type Proof = Record<"nonce_id" | "signature", string>;

export interface NewKey {
  fingerprint: string;
  save(): void;
}

interface Terms {
  username: string;
  days?: number;
  /** Of the key that was just made, if one was. */
  fingerprint?: string;
}

export async function prove(chosen: ChosenFile, challengeUrl?: string): Promise<Proof> {
  return sign(await open(chosen), await fetchChallenge(challengeUrl));
}

export async function makeKey(passphrase: string, username: string): Promise<NewKey> {
  await checkNewPassphrase(passphrase, { username });
  const { keyPem, key } = await offThread("generateKeyFile", passphrase);
  const { fingerprint } = key.publicKey;
  return { fingerprint, save: () => download(keyPem, "private_key.pem") };
}

/** Only a file that has been opened is enrolled, so no account gets a key that was never saved. */
export async function proveNewKey(
  chosen: ChosenFile,
  challengeUrl: string | undefined,
  { username, days = DEFAULTS.certificateDays, fingerprint }: Terms,
): Promise<Proof & { certificate: string }> {
  const key = await open(chosen);
  if (fingerprint && fingerprint !== key.publicKey.fingerprint) {
    throw new ECPAuthError("key_mismatch", phrase("enrolment.otherFile"));
  }
  const challenge = await fetchChallenge(challengeUrl);
  const terms = { username, ...certificateWindow(challenge.now, days) };
  const certificate = await offThread("createCertificate", key, terms);
  return { certificate, ...(await sign(key, challenge)) };
}

async function open({ file, passphrase, secondPassphrase }: ChosenFile): Promise<OpenedKey> {
  return offThread("openKeyFile", await readFile(file), passphrase, secondPassphrase);
}

async function sign({ privateKey }: OpenedKey, { nonce, nonce_id }: Challenge): Promise<Proof> {
  return { nonce_id: String(nonce_id), signature: await signChallenge(privateKey, nonce) };
}

async function fetchChallenge(url?: string): Promise<Challenge & { now: Date }> {
  if (url === undefined) {
    // Next.js would redirect the address with the slash, and some servers know only that one.
    return fetchChallenge("/ecp/challenge").catch((error: unknown) => {
      if (error instanceof ECPAuthError && !hasCode(error, "server_unreachable", "not_found"))
        throw error;
      return fetchChallenge("/ecp/challenge/");
    });
  }
  const { nonce, nonce_id, now } = await ask<Partial<Challenge>>(url);
  return nonce && nonce_id ? { nonce, nonce_id, now } : unreachable("The answer is no challenge.");
}
