import { useTranslations } from "next-intl";
import { titled } from "@/components/language/titled";
import { PageHeading } from "@/components/ui/page-heading";
import { CheckForm } from "./check-form";

export const generateMetadata = titled("receipts.title");

export default function CheckReceiptPage(): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={t("receipts.title")}>{t("receipts.text")}</PageHeading>
      <CheckForm />
    </>
  );
}
