// Forgets the remembered file once its account has lost its key. A file that is only suspect
// stays, since it may be someone's last copy.
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { fileOf, readFile, textOf } from "./form-values";
import {
  forgetFile,
  hasKnownOwner,
  isRemembered,
  type Owner,
  recallFingerprint,
} from "./remembered-file";

/** True if the remembered file held this key of this account. */
export function forgetDeadKey({ username, fingerprint }: Owner): boolean {
  const isDead = recallFingerprint(username) === fingerprint;
  if (isDead) forgetFile();
  return isDead;
}

export function forgetUnlessAmong(username: string, liveFingerprints: string[]): void {
  const remembered = recallFingerprint(username);
  if (remembered && !liveFingerprints.includes(remembered)) forgetFile();
}

/** After a reset or a recovery, which leaves one key. A file of no known owner goes with the rest. */
export function forgetAllBut({ username, fingerprint }: Owner): void {
  if (hasKnownOwner()) forgetUnlessAmong(username, [fingerprint]);
  else forgetFile();
}

/**
 * The server refuses a revoked key and a mistyped username alike. Only under the name that the
 * file has signed in with does that refusal prove it dead.
 */
export async function explainRefusedKey(
  error: unknown,
  form: FormData,
  key: OpenedKey,
): Promise<unknown> {
  if (!(error instanceof ECPAuthError) || error.code !== "invalid_signature") return error;
  if (
    forgetDeadKey({ username: textOf(form, "username"), fingerprint: key.publicKey.fingerprint })
  ) {
    return new ECPAuthError(error.code, phrase("reasons.deadFile"));
  }
  if (!isRemembered(await readFile(fileOf(form, "keyFile")))) return error;
  return new ECPAuthError(error.code, [error.words, phrase("reasons.suspectFile")]);
}
