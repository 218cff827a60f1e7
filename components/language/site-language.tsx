import { headers } from "next/headers";
import { getLocale, getMessages } from "next-intl/server";
import type { ReactNode } from "react";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import { LanguageProvider } from "./language-provider";
import { LanguageSwitch } from "./language-switch";
import { loginMessages } from "./login-messages";

/** Gives the client components below it their messages, and ends the page with the switch. */
export async function SiteLanguage({ children }: { children: ReactNode }): Promise<ReactNode> {
  const request = await headers();
  const nonce = request.get("x-nonce") || undefined;
  const isLogin = request.get(PATH_HEADER)?.split("?")[0] === "/login";
  const few = isLogin ? loginMessages(await getMessages()) : undefined;
  return (
    <LanguageProvider language={await getLocale()} loginMessages={few} nonce={nonce}>
      {children}
      <LanguageSwitch />
    </LanguageProvider>
  );
}
