"use client";

import { usePathname } from "next/navigation";
import { IntlProvider, type Messages } from "next-intl";
import { use, useEffect, type ReactNode } from "react";
import { preinitModule } from "react-dom";
import { setPageLanguage } from "@/lib/browser/page-language";
import { layersOf, loadMessages, scriptOf, type Language } from "@/lib/protocol/languages";

interface Props {
  language: Language;
  /** Only if the page that was loaded is the login page. */
  loginMessages?: Messages;
  nonce?: string;
  children: ReactNode;
}

// `use` needs the same promise at each render.
const catalogues: Partial<Record<Language, Promise<Messages>>> = {};
const catalogueOf = (language: Language): Promise<Messages> =>
  (catalogues[language] ??= loadMessages(language));

/** The catalogue comes with the page's own scripts, and the browser keeps it for the next page. */
export function LanguageProvider({ language, loginMessages, nonce, children }: Props): ReactNode {
  const layers = loginMessages ? [] : layersOf(language);
  for (const tag of layers) preinitModule(scriptOf(tag), { as: "script", nonce });
  const isFirstPage = usePathname() === "/login" && !catalogues[language];
  const messages = (isFirstPage && loginMessages) || use(catalogueOf(language));
  useEffect(() => setPageLanguage(language, messages), [language, messages]);
  return (
    <IntlProvider locale={language} messages={messages} timeZone="UTC">
      {children}
    </IntlProvider>
  );
}
