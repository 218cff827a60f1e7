import { changeAccount } from "../accounts/change-account";
import { queryPrepared, type Queries } from "../database";
import type { Session } from "../sign-in/sessions";
import { createRecoveryCodes, hashRecoveryCode } from "./code-rules";

export { hashRecoveryCode };

/** Replaces the account's codes. What it returns is their only readable copy. */
export async function issueRecoveryCodes(queries: Queries, userId: string): Promise<string[]> {
  const codes = createRecoveryCodes();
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
