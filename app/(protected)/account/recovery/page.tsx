import { getTranslations } from "next-intl/server";
import { titled } from "@/components/language/titled";
import { RenewCodes } from "@/components/recovery/renew-codes";
import { PageHeading } from "@/components/ui/page-heading";
import { requireSession } from "@/lib/server/guards";
import { countRecoveryCodes } from "@/lib/server/recovery/codes";

export const generateMetadata = titled("recovery.title");

export default async function RecoveryCodesPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  return (
    <>
      <PageHeading title={t("recovery.title")}>{t("recovery.text")}</PageHeading>
      <RenewCodes username={session.user.username} left={await countRecoveryCodes(session)} />
    </>
  );
}
