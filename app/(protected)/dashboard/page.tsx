import { getTranslations } from "next-intl/server";
import { CertificateCard } from "@/components/certificate/certificate-card";
import { HeldFiles } from "@/components/enrolment/held-files";
import { titled } from "@/components/language/titled";
import { LowCodesNotice } from "@/components/recovery/low-codes-notice";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { ExamplePayment } from "@/features/signed-actions/example-payment/example-payment";
import { requireSession } from "@/lib/server/guards";
import { listHeldFiles } from "@/lib/server/keys/server-made-keys";

export const generateMetadata = titled("dashboard.title");

export default async function DashboardPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  const welcome = t("dashboard.welcome", { username: session.user.username });
  const heldFiles = await listHeldFiles(session);
  return (
    <>
      <LowCodesNotice session={session} />
      <PageHeading title={<span translate="no">{welcome}</span>}>{t("dashboard.text")}</PageHeading>
      {heldFiles.length > 0 && (
        <Card title={t("dashboard.saveFiles")} description={t("dashboard.saveFilesText")}>
          <HeldFiles names={heldFiles} />
        </Card>
      )}
      <CertificateCard session={session} />
      <ExamplePayment />
    </>
  );
}
