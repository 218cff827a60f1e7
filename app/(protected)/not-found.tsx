"use client";

import { useTranslations } from "next-intl";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotFound(): React.ReactNode {
  const t = useTranslations();
  return <DeadEnd title={t("pages.notFound")}>{t("pages.goneText")}</DeadEnd>;
}
