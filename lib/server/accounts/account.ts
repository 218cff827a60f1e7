import { ECPAuthError } from "@/lib/protocol/errors";
import { database, type Queries } from "../database";
import { confirmPassword } from "../sign-in/fresh-proof";
import { checkNewPassword, hashPassword, storePassword } from "../sign-in/passwords";
import type { Session } from "../sign-in/sessions";
import { isInUse } from "../storage/feature-tables";
import { changeAccount, type Actor } from "./change-account";
import { OVERSEERS } from "./events";

export async function changePassword(
  session: Session,
  form: { currentPassword: string; newPassword: string; endOthers: boolean },
): Promise<void> {
  const { id, user } = session;
  await checkNewPassword(form.newPassword, user.username);
  const state = await confirmPassword(session, form.currentPassword, "password_change_failed");
  const passwordHash = await hashPassword(form.newPassword);

  await changeAccount(session, async (queries, record) => {
    const { passwordVersion } = await storePassword(queries, user.id, passwordHash);
    // Another change came between the check and the lock, so the checked password is outdated.
    if (passwordVersion !== state.passwordVersion + 1) throw new ECPAuthError("wrong_password");
    if (form.endOthers) {
      await queries.session.deleteMany({ where: { userId: user.id, id: { not: id } } });
    }
    record("password_changed", form.endOthers ? "other sign-ins ended" : "");
  });
}

type About = { user: Actor["user"]; queries: Queries };

interface Hook {
  onSecurityEvent: unknown;
  /** The app's address for a user, which it can no longer look up once the account is gone. */
  findContact?(about: About): Promise<string | null | undefined>;
}

/** The schema's cascades take the keys, sign-ins, codes, activity and receipts along. */
export function deleteAccount(actor: Actor): Promise<void> {
  return changeAccount(actor, async (queries, record) => {
    const hook: Hook = await import("../on-security-event");
    const contact = await hook.findContact?.({ user: actor.user, queries });
    await keepOverseersActs(queries, actor.user.id);
    await queries.user.deleteMany({ where: { id: actor.user.id } }).catch(explainReference);
    record("account_deleted", "", { contact });
  });
}

/** They stay by the account's name, without its addresses and devices. */
async function keepOverseersActs(queries: Queries, userId: string): Promise<void> {
  await queries.$executeRaw`
    UPDATE activity SET user_id = NULL, address = '', user_agent = '', data = data - 'endedSessions'
    WHERE user_id = ${userId}::uuid AND actor = ANY(${OVERSEERS})`;
}

/** The actions whose receipts by this user would stay if the account were deleted. */
export async function listKeptActions({ user }: Session): Promise<string[]> {
  if (!isInUse("kept_receipts")) return [];
  const kept = await database().keptReceipt.groupBy({
    by: "action",
    where: { signerId: user.id },
    orderBy: { action: "asc" },
  });
  return kept.map(({ action }) => action);
}

/** A row of the app's own, with no `onDelete: Cascade`, refers to the user or to a receipt. */
function explainReference(cause: unknown): never {
  const isReference = cause instanceof Error && "code" in cause && cause.code === "P2003";
  throw isReference ? new ECPAuthError("account_in_use", undefined, { cause }) : cause;
}
