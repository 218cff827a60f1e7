// A form proves with a key file or with a passkey, as its `<ProofFields>` say.
import { keyKinds } from "@/features/browser";
import { ECPAuthError, unreachable } from "@/lib/protocol/errors";
import type { PasskeyEnrolment, PasskeySignature } from "@/lib/protocol/passkey";
import type { Proof } from "@/lib/protocol/schemas";
import { openKey, proveKey } from "./open-key";

export function usesPasskey(form: FormData): boolean {
  return form.get("keyKind") === "passkey";
}

type Send = (made: PasskeyEnrolment) => Promise<void>;

interface Passkeys {
  provePasskey(): Promise<Proof>;
  signTextWithPasskey(text: string): Promise<PasskeySignature>;
  enrolPasskey(username: string, send: Send, isAddition?: boolean): Promise<void>;
  forgetPasskeys(ids: string[]): Promise<void>;
}

export interface KeyKinds {
  passkey?: () => Promise<Passkeys>;
}

export const OFFERS_PASSKEYS = keyKinds.passkey !== undefined;

export async function loadPasskeys(): Promise<Passkeys> {
  if (!keyKinds.passkey) throw new ECPAuthError("feature_removed");
  return keyKinds.passkey().catch(unreachable);
}

/** Takes dead passkeys off this device, where its browser can. */
export async function forgetPasskeys(ids: string[]): Promise<void> {
  if (ids.length > 0) await (await loadPasskeys().catch(() => null))?.forgetPasskeys(ids);
}

export async function prove(form: FormData): Promise<Proof> {
  return usesPasskey(form) ? (await loadPasskeys()).provePasskey() : proveKey(await openKey(form));
}
