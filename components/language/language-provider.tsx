"use client";

import { usePathname } from "next/navigation";
import { IntlProvider, type Messages } from "next-intl";
import { use, useEffect, type ReactNode } from "react";
import { setPageLanguage } from "@/lib/browser/page-language";
import { loadMessages, type Language } from "@/lib/protocol/languages";

interface Props {
  language: Language;
  /** Only if the page that was loaded is the login page. */
  loginMessages?: Messages;
  children: ReactNode;
}

// `use` needs the same promise at each render.
const catalogues: Partial<Record<Language, Promise<Messages>>> = {};
const catalogueOf = (language: Language): Promise<Messages> =>
  (catalogues[language] ??= loadMessages(language));

/** The catalogue is a script that the browser keeps, so it is not sent again with every page. */
export function LanguageProvider({ language, loginMessages, children }: Props): ReactNode {
  const isFirstPage = usePathname() === "/login" && !catalogues[language];
  const messages = (isFirstPage && loginMessages) || use(catalogueOf(language));
  useEffect(() => setPageLanguage(language, messages), [language, messages]);
  return (
    <IntlProvider locale={language} messages={messages} timeZone="UTC">
      {children}
    </IntlProvider>
  );
}
