import { headers } from "next/headers";
import { getLocale, getMessages } from "next-intl/server";
import type { ReactNode } from "react";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import { LanguageProvider } from "./language-provider";
import { LanguageSwitch } from "./language-switch";
import { loginMessages } from "./login-messages";

/** Gives the client components below it their messages, and ends the page with the switch. */
export async function SiteLanguage({ children }: { children: ReactNode }): Promise<ReactNode> {
  const isLogin = (await headers()).get(PATH_HEADER)?.split("?")[0] === "/login";
  return (
    <LanguageProvider
      language={await getLocale()}
      loginMessages={isLogin ? loginMessages(await getMessages()) : undefined}
    >
      {children}
      <LanguageSwitch />
    </LanguageProvider>
  );
}
