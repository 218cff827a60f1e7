"use client";

import { IntlProvider, type Messages } from "next-intl";
import { use, useEffect, type ReactNode } from "react";
import { preinitModule } from "react-dom";
import english from "@/lib/protocol/english";
import { layersOf, loadMessages, scriptOf, type Language } from "@/lib/protocol/languages";
import { speak } from "@/lib/protocol/phrase";

interface Props {
  language: Language;
  /** @deprecated Every page has the whole catalogue. */
  loginMessages?: Messages;
  nonce?: string;
  children: ReactNode;
}

// `use` needs the same promise at each render.
const catalogues: Partial<Record<Language, Promise<Messages>>> = {};
const catalogueOf = (language: Language): Promise<Messages> =>
  (catalogues[language] ??= loadMessages(language));

/** English is part of the page's script. Another catalogue comes beside it, and the browser keeps it. */
export function LanguageProvider({ language, nonce, children }: Props): ReactNode {
  const layers = layersOf(language).filter((tag) => tag !== "en");
  for (const tag of layers) preinitModule(scriptOf(tag), { as: "script", nonce });
  const messages = layers.length > 0 ? use(catalogueOf(language)) : english;
  // From now on, an error made in this page has its `message` in this language.
  useEffect(() => speak(language, messages), [language, messages]);
  return (
    <IntlProvider locale={language} messages={messages} timeZone="UTC">
      {children}
    </IntlProvider>
  );
}
