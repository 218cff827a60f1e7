import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { changeAccount } from "@/lib/server/accounts/change-account";
import { hasPasskey, isPasskeyOnly } from "@/lib/server/sign-in/passkey-rules";
import type { Session } from "@/lib/server/sign-in/sessions";

export async function isFileSignInOn({ user }: Session): Promise<boolean> {
  return !(await isPasskeyOnly(user.id));
}

/** Turning it off also ends the sign-ins that have shown no passkey. */
export function setFileSignIn(session: Session, isOn: boolean): Promise<void> {
  const { id: userId } = session.user;
  return changeAccount(session, async (queries, record) => {
    if (!isOn && !(await hasPasskey(userId, session.context.now, queries))) {
      throw new ECPAuthError("passkey_missing", phrase("passkeys.addFirst"));
    }
    await queries.user.update({ where: { id: userId }, data: { isPasskeyOnly: !isOn } });
    if (!isOn) await queries.session.deleteMany({ where: { userId, passkeyId: null } });
    record("file_sign_in_changed", isOn ? "on" : "off", { fileSignIn: isOn });
  });
}
