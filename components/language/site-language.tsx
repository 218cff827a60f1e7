import { headers } from "next/headers";
import { getLocale } from "next-intl/server";
import type { ReactNode } from "react";
import { LanguageProvider } from "./language-provider";
import { LanguageSwitch } from "./language-switch";

/** Gives the client components below it their messages, and ends the page with the switch. */
export async function SiteLanguage({ children }: { children: ReactNode }): Promise<ReactNode> {
  const nonce = (await headers()).get("x-nonce") || undefined;
  return (
    <LanguageProvider language={await getLocale()} nonce={nonce}>
      {children}
      <LanguageSwitch />
    </LanguageProvider>
  );
}
