import { useTranslations } from "next-intl";
import { titled } from "@/components/language/titled";
import { RecoverForm } from "@/components/recovery/recover-form";
import { FormPage } from "@/components/shell/form-page";
import { TextLink } from "@/components/ui/text-link";

export const generateMetadata = titled("pages.recover");

export default function RecoverPage(): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      <FormPage title="pages.recover" text="pages.recoverText">
        <RecoverForm />
      </FormPage>
      <p className="text-center text-sm text-muted">
        {t("pages.noCode")} <TextLink href="/login">{t("pages.backToSignIn")}</TextLink>
      </p>
    </>
  );
}
