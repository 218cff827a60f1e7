import Link from "next/link";
import { useTranslations } from "next-intl";
import { buttonStyle } from "./button";

export function Pager({ number, hasMore }: { number: number; hasMore: boolean }): React.ReactNode {
  const t = useTranslations();
  if (number === 1 && !hasMore) return null;
  return (
    <nav aria-label={t("navigation.pages")} className="flex items-center gap-2">
      <span className="mr-auto text-sm text-muted">{t("navigation.page", { number })}</span>
      {number > 1 && (
        <Link href={`?page=${number - 1}`} className={buttonStyle()}>
          {t("navigation.newer")}
        </Link>
      )}
      {hasMore && (
        <Link href={`?page=${number + 1}`} className={buttonStyle()}>
          {t("navigation.older")}
        </Link>
      )}
    </nav>
  );
}
