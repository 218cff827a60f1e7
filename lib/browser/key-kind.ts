// A form proves with a key file or with a passkey, as its `<ProofFields>` say.
import type { Proof } from "@/lib/protocol/schemas";
import { ECPAuthError } from "@/lib/protocol/errors";
import { openKey, proveKey } from "./open-key";
import { learnRefusals } from "./page-language";

export function usesPasskey(form: FormData): boolean {
  return form.get("keyKind") === "passkey";
}

/** That code is fetched only once a passkey is chosen. */
export async function loadPasskeys(): Promise<typeof import("./passkeys")> {
  await learnRefusals();
  return import("./passkeys").catch((cause: unknown) => {
    throw new ECPAuthError("server_unreachable", undefined, { cause });
  });
}

export async function prove(form: FormData): Promise<Proof> {
  return usesPasskey(form) ? (await loadPasskeys()).provePasskey() : proveKey(await openKey(form));
}
