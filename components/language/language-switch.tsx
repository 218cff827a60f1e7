"use client";

import { usePathname, useRouter } from "next/navigation";
import { useLocale, useTranslations } from "next-intl";
import { postJson } from "@/lib/browser/server";
import { isStaticPage } from "@/lib/protocol/app-options";
import { LANGUAGES } from "@/lib/protocol/languages";

export function LanguageSwitch(): React.ReactNode {
  const t = useTranslations();
  const current = useLocale();
  const router = useRouter();
  const languages = Object.entries(LANGUAGES);
  if (isStaticPage(usePathname()) || languages.length < 2) return null;

  // A refresh keeps what was typed. If the server is down, the page stays as it is.
  const choose = (language: string): Promise<void> =>
    postJson("/ecp/language/", { language }).then(router.refresh, () => {});

  return (
    // It could lead on from codes that are shown only once, so it waits until they are left.
    <footer className="sticky top-[100dvh] p-4 text-sm [body:has([data-shown-once])_&]:invisible">
      <div
        role="group"
        aria-label={t("ui.language")}
        className="flex flex-wrap justify-center gap-1"
      >
        {languages.map(([language, name]) => (
          <button
            key={language}
            type="button"
            lang={language}
            aria-pressed={language === current}
            onClick={() => choose(language)}
            className="rounded-lg px-3 py-2 font-medium text-muted hover:text-ink aria-pressed:bg-accent/10 aria-pressed:text-accent"
          >
            {name}
          </button>
        ))}
      </div>
    </footer>
  );
}
