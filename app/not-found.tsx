import { useTranslations } from "next-intl";
import { titled } from "@/components/language/titled";
import { DeadEnd } from "@/components/shell/dead-end";
import { NarrowPage } from "@/components/shell/narrow-page";

export const generateMetadata = titled("pages.notFound");

export default function NotFoundPage(): React.ReactNode {
  const t = useTranslations();
  return (
    <NarrowPage>
      <DeadEnd title={t("pages.notFound")} wayOut={{ href: "/", label: t("pages.toStart") }}>
        {t("pages.notFoundText")}
      </DeadEnd>
    </NarrowPage>
  );
}
