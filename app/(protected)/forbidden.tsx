import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotAllowed(): ReactNode {
  const t = useTranslations();
  return (
    <DeadEnd
      title={t("pages.forbidden")}
      wayOut={{ href: "/dashboard", label: t("pages.toDashboard") }}
    >
      {t("pages.forbiddenText")}
    </DeadEnd>
  );
}
