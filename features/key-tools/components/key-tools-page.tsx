import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { KeyTools } from "./key-tools";

export const generateMetadata = titled("keyTools.title");

export default function KeyToolsPage(): ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("keyTools.title")}>{t("keyTools.text")}</PageHeading>
      <Card>
        <KeyTools />
      </Card>
    </>
  );
}
