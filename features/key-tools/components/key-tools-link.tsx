import Link from "next/link";
import { useTranslations } from "next-intl";

export function KeyToolsLink(): React.ReactNode {
  const t = useTranslations();
  return (
    <Link href="/key-tools" className="font-medium text-muted hover:text-ink">
      {t("keyTools.title")}
    </Link>
  );
}
