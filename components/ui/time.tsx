"use client";

import { useLocale } from "next-intl";
import { useHydrated } from "./use-hydrated";

/** In the page's language and the user's time zone, once the browser has taken over. */
export function Time({ value }: { value: Date }): React.ReactNode {
  const language = useLocale();
  const iso = value.toISOString();
  return (
    <time dateTime={iso}>
      {useHydrated()
        ? value.toLocaleString(withRegion(language), { dateStyle: "medium", timeStyle: "short" })
        : `${iso.slice(0, 16).replace("T", " ")} UTC`}
    </time>
  );
}

/** English is written differently in London and in Boston. A browser's tag may be malformed. */
function withRegion(language: string): string {
  try {
    const own = navigator.languages.find((tag) => tag.startsWith(`${language}-`));
    return new Intl.Locale(own ?? language).toString();
  } catch {
    return language;
  }
}
