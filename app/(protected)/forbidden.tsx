"use client";

import { useTranslations } from "next-intl";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotAllowed(): React.ReactNode {
  const t = useTranslations();
  return <DeadEnd title={t("pages.forbidden")}>{t("pages.forbiddenText")}</DeadEnd>;
}
