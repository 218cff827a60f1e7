import Link from "next/link";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { RecoverForm } from "@/components/recovery/recover-form";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export const generateMetadata = titled("pages.recover");

export default function RecoverPage(): ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("pages.recover")}>{t("pages.recoverText")}</PageHeading>
      <Card>
        <RecoverForm />
      </Card>
      <p className="text-center text-sm text-muted">
        {t("pages.noCode")}{" "}
        <Link href="/login" className="link">
          {t("pages.backToSignIn")}
        </Link>
      </p>
    </>
  );
}
