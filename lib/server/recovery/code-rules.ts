import { createHash, randomInt } from "node:crypto";
import { RECOVERY_CODE_COUNT } from "@/lib/protocol/limits";

/** For each account, once another factor holds. */
export const RECOVERY_GUESSES = { limit: 5, windowSeconds: 3600 };

// Crockford's base 32, which has no I, L, O or U. Six groups of four make 120 bits.
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

function createCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(32)]).join("");
  return Array.from({ length: 6 }, group).join("-");
}

export function createRecoveryCodes(): string[] {
  return Array.from({ length: RECOVERY_CODE_COUNT }, createCode);
}

/** Case, spaces, dashes and look-alike letters do not matter. */
export function hashRecoveryCode(typed: string): string {
  const code = typed
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\s\p{Dash}\p{Cf}]/gu, "")
    .replaceAll("O", "0")
    .replace(/[IL]/g, "1");
  return createHash("sha256").update(code).digest("hex");
}
