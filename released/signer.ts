import type { Proof } from "@/lib/protocol/schemas";
import type { Context } from "@/lib/server/context";
import type { PasswordState } from "@/lib/server/sign-in/passwords";
import * as signer from "@/lib/server/sign-in/signer";
import type { StoredKey } from "./trust";

export interface Signer {
  user: PasswordState & { username: string; disabledAt: Date | null; isPasskeyOnly?: boolean };
  key: StoredKey & { name: string };
}

export async function identifySigner(
  username: string,
  proof: Proof,
  now: Date,
  context: Context = { address: "", userAgent: "", now },
): Promise<Signer> {
  const { user, key } = await signer.identifySigner(username, proof, { ...context, now });
  const { id, name, notBefore, notAfter, credentialId, sponsorId, standing, checkAt } = key;
  const issued = standing === null ? null : { standing, checkAt };
  return { user, key: { id, name, notBefore, notAfter, credentialId, sponsorId, issued } };
}
