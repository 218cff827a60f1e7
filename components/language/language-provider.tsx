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
  const few = usePathname() === "/login" && loginMessages;
  if (!few)
    for (const tag of layersOf(language)) preinitModule(scriptOf(tag), { as: "script", nonce });
  const messages = few || use(catalogueOf(language));
  useEffect(() => setPageLanguage(language, messages), [language, messages]);
  return (
    <IntlProvider locale={language} messages={messages} timeZone="UTC">
      {children}
    </IntlProvider>
  );
}
