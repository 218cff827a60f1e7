// The part of key-corpus.ts that runs alike in Node and in the browser's worker.
import { openKeyFile } from "../lib/keys/open-key-file";
import { signChallenge, verifySignature } from "../lib/keys/signature";
import { ECPAuthError, type Refusal } from "../lib/protocol/errors";

export interface Attempt {
  bytes: number[];
  passphrase: string;
  secondPassphrase?: string;
}

export interface Result extends Partial<Refusal> {
  curve?: string | null;
  spki_sha256?: string;
  holds_certificate?: boolean;
  signs?: boolean;
  crash?: string;
}

const NONCE = "5a".repeat(32);

export async function attempt({ bytes, passphrase, secondPassphrase }: Attempt): Promise<Result> {
  try {
    const key = await openKeyFile(Uint8Array.from(bytes), passphrase, secondPassphrase);
    const signature = await signChallenge(key.privateKey, NONCE);
    return {
      curve: key.publicKey.curve,
      spki_sha256: key.publicKey.fingerprint,
      holds_certificate: key.certificatePem !== null,
      signs: await verifySignature(key.publicKey.spki, NONCE, signature),
    };
  } catch (error) {
    return error instanceof ECPAuthError ? error.toJSON() : { crash: String(error) };
  }
}
