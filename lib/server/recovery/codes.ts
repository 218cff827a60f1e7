import { createHash, randomInt } from "node:crypto";
import { RECOVERY_CODE_COUNT } from "@/lib/protocol/limits";
import { changeAccount } from "../accounts/change-account";
import { queryPrepared, type Queries } from "../database";
import type { Session } from "../sign-in/sessions";

// Crockford's base 32, which has no I, L, O or U. Six groups of four make 120 bits.
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

function createCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(32)]).join("");
  return Array.from({ length: 6 }, group).join("-");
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

/** Replaces the account's codes. What it returns is their only readable copy. */
export async function issueRecoveryCodes(queries: Queries, userId: string): Promise<string[]> {
  const codes = Array.from({ length: RECOVERY_CODE_COUNT }, createCode);
  await queries.recoveryCode.deleteMany({ where: { userId } });
  await queries.recoveryCode.createMany({
    data: codes.map((code) => ({ userId, hash: hashRecoveryCode(code) })),
  });
  return codes;
}

export function renewRecoveryCodes(session: Session): Promise<string[]> {
  return changeAccount(session, (queries, record) => {
    record("recovery_codes_renewed");
    return issueRecoveryCodes(queries, session.user.id);
  });
}

export async function countRecoveryCodes({ user }: Session): Promise<number> {
  return (await queryPrepared`SELECT FROM recovery_codes WHERE user_id = ${user.id}`).length;
}
