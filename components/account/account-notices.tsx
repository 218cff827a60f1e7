import { getTranslations } from "next-intl/server";
import { readNotices } from "@/lib/server/accounts/notices";
import type { Session } from "@/lib/server/sign-in/sessions";
import { HeldKeyWarning } from "../enrolment/held-files";
import { ExpiryNotice } from "../keys/expiry-notice";
import { LowCodesNotice } from "../recovery/low-codes-notice";
import { Alert } from "../ui/alert";
import { TextLink } from "../ui/text-link";

/** What an account must do soon, or be locked out. The protected layout shows it on every page. */
export async function AccountNotices({ session }: { session: Session }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const { isKeyHeld } = await readNotices(session);
  return (
    <>
      {isKeyHeld && (
        <Alert tone="warning">
          {t("account.keyHeld")} <TextLink href="/account">{t("account.saveKey")}</TextLink>
          <HeldKeyWarning />
        </Alert>
      )}
      <ExpiryNotice session={session} />
      <LowCodesNotice session={session} />
    </>
  );
}
