"use client";

import { useTranslations } from "next-intl";
import { KeptAnswer } from "@/components/shell/kept-answer";
import { NarrowPage } from "@/components/shell/narrow-page";
import { Button } from "@/components/ui/button";
import { Actions } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export default function ErrorPage({ error }: { error: { digest?: string } }): React.ReactNode {
  const t = useTranslations();
  return (
    <NarrowPage>
      <title>{t("errorPage.title")}</title>
      <PageHeading title={t("errorPage.title")}>
        {t("errorPage.text")}
        {error.digest && ` ${t("errorPage.digest", { digest: error.digest })}`}
      </PageHeading>
      <KeptAnswer />
      <Actions>
        <Button variant="primary" onClick={() => location.reload()}>
          {t("ui.tryAgain")}
        </Button>
      </Actions>
    </NarrowPage>
  );
}
