// All that the fields do with a key. It loads only once someone chooses a file or makes a key.
import { download } from "@/lib/browser/download";
import { readFile } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { AppError, ECPAuthError, unreachable, type Refusal } from "@/lib/protocol/errors";
import { DEFAULTS } from "@/lib/protocol/limits";
import { phrase } from "@/lib/protocol/phrase";
import { checkNewPassphrase } from "@/lib/protocol/secret-strength";
import { certificateWindow } from "@/lib/protocol/time";
import type { Challenge } from "@/lib/server/sign-in/challenge-rules";
import type { ChosenFile } from "../react/file-inputs";

export { prepareWorker } from "@/lib/browser/in-worker";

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

export async function prove(chosen: ChosenFile, challengeUrl: string): Promise<Proof> {
  return sign(await open(chosen), await fetchChallenge(challengeUrl));
}

export async function makeKey(passphrase: string, username: string): Promise<NewKey> {
  await checkNewPassphrase(passphrase, { username });
  const { keyPem, key } = await inWorker("generateKeyFile", passphrase);
  const { fingerprint } = key.publicKey;
  return { fingerprint, save: () => download(keyPem, "private_key.pem") };
}

/** Only a file that has been opened is enrolled, so no account gets a key that was never saved. */
export async function proveNewKey(
  chosen: ChosenFile,
  challengeUrl: string,
  { username, days = DEFAULTS.certificateDays, fingerprint }: Terms,
): Promise<Proof & { certificate: string }> {
  const key = await open(chosen);
  if (fingerprint && fingerprint !== key.publicKey.fingerprint) {
    throw new ECPAuthError("key_mismatch", phrase("enrolment.otherFile"));
  }
  const challenge = await fetchChallenge(challengeUrl);
  const terms = { username, ...certificateWindow(challenge.now, days) };
  const certificate = await inWorker("createCertificate", key, terms);
  return { certificate, ...(await sign(key, challenge)) };
}

async function open({ file, passphrase, secondPassphrase }: ChosenFile): Promise<OpenedKey> {
  return inWorker("openKeyFile", await readFile(file), passphrase, secondPassphrase);
}

async function sign({ privateKey }: OpenedKey, { nonce, nonce_id }: Challenge): Promise<Proof> {
  return { nonce_id: String(nonce_id), signature: await signChallenge(privateKey, nonce) };
}

async function fetchChallenge(url: string): Promise<Challenge & { now: Date }> {
  const response = await fetch(url, { signal: AbortSignal.timeout(30_000) }).catch(unreachable);
  const answer: Partial<Challenge & Refusal> | null = await response.json().catch(unreachable);
  const { nonce, nonce_id, code, error } = answer ?? {};
  if (typeof code === "string" && typeof error === "string") throw new AppError(code, error);
  if (!nonce || !nonce_id) unreachable(response.status);
  return { nonce, nonce_id, now: new Date(response.headers.get("date") ?? Date.now()) };
}
