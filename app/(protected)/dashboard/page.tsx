import { getTranslations } from "next-intl/server";
import { CertificateCard } from "@/components/certificate/certificate-card";
import { HeldFilesCard } from "@/components/enrolment/held-files-card";
import { titled } from "@/components/language/titled";
import { PageHeading } from "@/components/ui/page-heading";
import { ExamplePayment } from "@/features/signed-actions/example-payment/example-payment";
import { requireSession } from "@/lib/server/guards";

export const generateMetadata = titled("dashboard.title");

export default async function DashboardPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  const welcome = t("dashboard.welcome", { username: session.user.username });
  return (
    <>
      <PageHeading title={<span translate="no">{welcome}</span>}>{t("dashboard.text")}</PageHeading>
      <HeldFilesCard session={session} />
      <CertificateCard session={session} />
      <ExamplePayment />
    </>
  );
}
