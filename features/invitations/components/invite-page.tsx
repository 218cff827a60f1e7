import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { LinkEnrolment } from "@/components/enrolment/link-enrolment";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export const generateMetadata = titled("pages.invite");

export default function InvitePage(): ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("pages.invite")}>{t("pages.registerText")}</PageHeading>
      <Card>
        <LinkEnrolment route="/ecp/invite/" submitLabel={t("enrolment.create")} />
      </Card>
    </>
  );
}
