import { getTranslations } from "next-intl/server";
import { titled } from "@/components/language/titled";
import { DeadEnd } from "@/components/shell/dead-end";
import { KeptAnswer } from "@/components/shell/kept-answer";
import { returnPath } from "@/lib/protocol/return-path";

export const generateMetadata = titled("pages.unavailable");

export default async function UnavailablePage(
  props: PageProps<"/unavailable">,
): Promise<React.ReactNode> {
  const t = await getTranslations();
  const next = returnPath((await props.searchParams).next);
  return (
    <>
      <KeptAnswer />
      <DeadEnd title={t("pages.unavailable")} wayOut={{ href: next, label: t("ui.tryAgain") }}>
        {t("pages.unavailableText")}
      </DeadEnd>
    </>
  );
}
