import Link from "next/link";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

export function KeyToolsLink(): ReactNode {
  const t = useTranslations();
  return (
    <Link href="/key-tools" className="font-medium text-muted hover:text-ink">
      {t("keyTools.title")}
    </Link>
  );
}
