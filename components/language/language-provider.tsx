"use client";

import { usePathname } from "next/navigation";
import { IntlProvider, type Messages } from "next-intl";
import { use, useEffect, type ReactNode } from "react";
import { preload } from "react-dom";
import { setPageLanguage } from "@/lib/browser/page-language";
import { getJson } from "@/lib/browser/server";
import { withBasePath } from "@/lib/protocol/base-path";
import { loadMessages, type Language } from "@/lib/protocol/languages";

interface Props {
  language: Language;
  /** Where the browser finds all the messages. */
  path?: string;
  /** Only if the page that was loaded is the login page. */
  loginMessages?: Messages;
  children: ReactNode;
}

// `use` needs the same promise at each render.
const catalogues: Record<string, Promise<Messages>> = {};

/** The browser starts to fetch the catalogue with the page's scripts, before any of them runs. */
function catalogueOf(language: Language, path: string): Promise<Messages> {
  if (typeof window !== "undefined") return (catalogues[path] ??= getJson(path));
  preload(withBasePath(path), { as: "fetch", crossOrigin: "anonymous", fetchPriority: "high" });
  return (catalogues[path] ??= loadMessages(language));
}

export function LanguageProvider(props: Props): ReactNode {
  const { language, path = `/ecp/language/?language=${language}`, loginMessages } = props;
  const isLogin = usePathname() === "/login" && loginMessages !== undefined;
  const messages = isLogin ? loginMessages : use(catalogueOf(language, path));
  const restAt = isLogin ? path : undefined;
  useEffect(() => setPageLanguage(language, messages, restAt), [language, messages, restAt]);
  return (
    <IntlProvider locale={language} messages={messages} timeZone="UTC">
      {props.children}
    </IntlProvider>
  );
}
