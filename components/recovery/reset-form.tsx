"use client";

import { useTranslations } from "next-intl";
import { forgetAllBut } from "@/lib/browser/remembered-file";
import { LinkEnrolment } from "../enrolment/link-enrolment";

export function ResetForm(): React.ReactNode {
  const t = useTranslations();
  return (
    <LinkEnrolment
      route="/ecp/reset/"
      submitLabel={t("recovery.reset")}
      onEnrolled={forgetAllBut}
    />
  );
}
