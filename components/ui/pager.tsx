import Link from "next/link";
import { useTranslations } from "next-intl";
import { buttonStyle } from "./button";

interface Props {
  number: number;
  hasMore: boolean;
  /** The list's filters, which the other pages keep. */
  query?: Record<string, string | undefined>;
  /** For a list that does not go back in time. */
  isAlphabetical?: boolean;
}

export function Pager({ number, hasMore, query = {}, isAlphabetical }: Props): React.ReactNode {
  const t = useTranslations();
  if (number === 1 && !hasMore) return null;
  const kept = Object.fromEntries(Object.entries(query).filter(([, value]) => value));
  return (
    <nav aria-label={t("navigation.pages")} className="flex items-center gap-2">
      <span className="mr-auto text-sm text-muted">{t("navigation.page", { number })}</span>
      {number > 1 && (
        <Link href={{ query: { ...kept, page: number - 1 } }} className={buttonStyle()}>
          {t(isAlphabetical ? "navigation.previous" : "navigation.newer")}
        </Link>
      )}
      {hasMore && (
        <Link href={{ query: { ...kept, page: number + 1 } }} className={buttonStyle()}>
          {t(isAlphabetical ? "navigation.next" : "navigation.older")}
        </Link>
      )}
    </nav>
  );
}
