import Link from "next/link";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { brand } from "@/brand";
import { HowItWorks } from "@/components/landing/how-it-works";
import { SiteHeader } from "@/components/shell/site-header";
import { buttonStyle } from "@/components/ui/button";
import { Actions } from "@/components/ui/card";
import { KeyToolsLink } from "@/features/key-tools/components/key-tools-link";
import { isRegistrationOpen } from "@/lib/server/accounts/register";
import { currentSession } from "@/lib/server/guards";

export default async function LandingPage(): Promise<ReactNode> {
  const t = await getTranslations();
  const session = await currentSession();
  const canRegister = !session && isRegistrationOpen();
  return (
    <>
      <SiteHeader>
        <KeyToolsLink />
      </SiteHeader>
      <main id="main" className="mx-auto flex max-w-5xl flex-col gap-4 px-4 py-12 sm:py-20">
        <div className="mb-10 flex max-w-2xl flex-col gap-6">
          <h1 className="text-4xl font-semibold tracking-tight text-balance sm:text-5xl">
            {t("landing.tagline", { tagline: brand.tagline })}
          </h1>
          <p className="text-lg text-muted">{t("landing.text")}</p>
          <Actions>
            {canRegister && (
              <Link href="/register" className={buttonStyle("primary")}>
                {t("pages.createAccount")}
              </Link>
            )}
            <Link
              href={session ? "/dashboard" : "/login"}
              className={buttonStyle(canRegister ? "secondary" : "primary")}
            >
              {session ? t("landing.openDashboard") : t("login.submit")}
            </Link>
          </Actions>
        </div>
        <HowItWorks />
      </main>
    </>
  );
}
