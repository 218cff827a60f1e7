import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { ResetForm } from "@/components/recovery/reset-form";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export const generateMetadata = titled("pages.reset");

export default function ResetPage(): ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("pages.reset")}>{t("pages.resetText")}</PageHeading>
      <Card>
        <ResetForm />
      </Card>
    </>
  );
}
