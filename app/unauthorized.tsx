"use client";

import { useTranslations } from "next-intl";
import { DeadEnd } from "@/components/shell/dead-end";
import { NarrowPage } from "@/components/shell/narrow-page";

/** For `unauthorized()`. Without this file, each page would carry Next.js's own, which is larger. */
export default function UnauthorizedPage(): React.ReactNode {
  const t = useTranslations();
  const wayOut = { href: "/login", label: t("login.submit") };
  return (
    <NarrowPage>
      <DeadEnd title={t("staleTab.signed_out")} wayOut={wayOut}>
        {t("refusals.signed_out")}
      </DeadEnd>
    </NarrowPage>
  );
}
