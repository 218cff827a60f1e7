import { useTranslations } from "next-intl";
import { titled } from "@/components/language/titled";
import { RecoverForm } from "@/components/recovery/recover-form";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { TextLink } from "@/components/ui/text-link";

export const generateMetadata = titled("pages.recover");

export default function RecoverPage(): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("pages.recover")}>{t("pages.recoverText")}</PageHeading>
      <Card>
        <RecoverForm />
      </Card>
      <p className="text-center text-sm text-muted">
        {t("pages.noCode")} <TextLink href="/login">{t("pages.backToSignIn")}</TextLink>
      </p>
    </>
  );
}
