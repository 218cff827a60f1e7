import { getTranslations } from "next-intl/server";
import { readNotices } from "@/lib/server/accounts/notices";
import type { Session } from "@/lib/server/sign-in/sessions";
import { Alert } from "../ui/alert";
import { TextLink } from "../ui/text-link";

/** An imported account starts with no codes at all. */
export async function LowCodesNotice({ session }: { session: Session }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const { codesLeft: left } = await readNotices(session);
  if (left > 2) return null;
  return (
    <Alert tone="warning">
      {t("recovery.low", { left })}{" "}
      <TextLink href="/account/recovery">{t("recovery.renew")}</TextLink>
    </Alert>
  );
}
