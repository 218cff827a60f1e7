import type { Metadata } from "next";
import { connection } from "next/server";
import { getLocale, getTranslations } from "next-intl/server";
import type { CSSProperties, ReactNode } from "react";
import { brand } from "@/brand";
import { SiteLanguage } from "@/components/language/site-language";
import { PolicyBoundary } from "@/components/shell/policy-boundary";
import { withBasePath } from "@/lib/protocol/base-path";
import "./globals.css";

export async function generateMetadata(): Promise<Metadata> {
  const t = await getTranslations();
  return {
    title: { default: brand.name, template: `%s · ${brand.name}` },
    description: t("landing.tagline", { tagline: brand.tagline }),
    // Next.js leaves the base path out of its own link to `icon.ts`.
    ...(withBasePath("/icon") !== "/icon" && { icons: withBasePath("/icon") }),
  };
}

export default async function RootLayout({ children }: LayoutProps<"/">): Promise<ReactNode> {
  const t = await getTranslations();
  // The policy's nonce needs each page rendered for its request, unless it is `force-static`.
  await connection();
  return (
    <html lang={await getLocale()} style={{ "--hue": brand.hue } as CSSProperties}>
      <body className="min-h-dvh">
        <a
          href="#main"
          className="sr-only link bg-surface focus:not-sr-only focus:absolute focus:m-3 focus:p-2"
        >
          {t("pages.skip")}
        </a>
        <noscript>
          <p className="bg-sunken p-3 text-center text-sm">{t("pages.noScript")}</p>
        </noscript>
        <SiteLanguage>
          <PolicyBoundary>{children}</PolicyBoundary>
        </SiteLanguage>
      </body>
    </html>
  );
}
