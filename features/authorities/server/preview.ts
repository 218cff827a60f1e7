// What the pages ask before anything is stored. None of it tells of an account.
import { readCertificate } from "@/lib/keys/read-certificate";
import type { Identity } from "@/lib/protocol/identity";
import { parseUsername } from "@/lib/protocol/username";
import type { Context } from "@/lib/server/context";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";
import { findAuthorities } from "./standing";
import { findIssuer } from "./voucher";

export interface Preview {
  identity: Identity | null;
  suggested_username: string | null;
}

export async function listAuthorityNames(): Promise<string[]> {
  return (await findAuthorities()).map(({ name }) => name).sort((a, b) => a.localeCompare(b));
}

/** Whom a certificate names, if a trusted authority issued it. Revocation is checked later. */
export async function previewIdentity(certificate: string, context: Context): Promise<Preview> {
  await enforceRateLimit(perAddress("preview", context), context.now);
  const found = await findIssuer(await readCertificate(certificate), context.now);
  if (!found) return { identity: null, suggested_username: null };
  const { id, name, email } = found.holder;
  return {
    identity: { authority: found.authority.name, id, name },
    suggested_username: suggestUsername([email?.split("@")[0] ?? "", name]),
  };
}

/** Others see a username, and national CNs carry the holder's number, so words with digits go. */
export function suggestUsername(names: string[]): string | null {
  for (const name of names) {
    const words = name.toLowerCase().match(/[\p{L}\p{M}\p{Nd}']+/gu) ?? [];
    const plain = words.filter((word) => !/\d{4}/.test(word));
    try {
      return parseUsername(plain.slice(0, 3).join("."));
    } catch {
      // The next name may do.
    }
  }
  return null;
}
