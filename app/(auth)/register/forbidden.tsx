import { useTranslations } from "next-intl";
import { DeadEnd } from "@/components/shell/dead-end";

export default function RegistrationClosed(): React.ReactNode {
  const t = useTranslations();
  return (
    <DeadEnd title={t("pages.closed")} wayOut={{ href: "/login", label: t("login.submit") }}>
      {t("pages.closedText")}
    </DeadEnd>
  );
}
