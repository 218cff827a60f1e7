import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { buttonStyle } from "@/components/ui/button";
import { Actions } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { withBasePath } from "@/lib/protocol/base-path";
import { returnPath } from "@/lib/protocol/return-path";

export const generateMetadata = titled("pages.unavailable");

export default async function UnavailablePage(
  props: PageProps<"/unavailable">,
): Promise<ReactNode> {
  const t = await getTranslations();
  const next = returnPath((await props.searchParams).next);
  return (
    <>
      <PageHeading title={t("pages.unavailable")}>{t("pages.unavailableText")}</PageHeading>
      <Actions>
        <a href={withBasePath(next)} className={buttonStyle("primary")}>
          {t("ui.tryAgain")}
        </a>
      </Actions>
    </>
  );
}
