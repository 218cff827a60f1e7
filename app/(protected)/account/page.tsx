import { getTranslations } from "next-intl/server";
import { ChangePassword } from "@/components/account/change-password";
import { DeleteAccount } from "@/components/account/delete-account";
import { CertificateCard } from "@/components/certificate/certificate-card";
import { HeldFilesCard } from "@/components/enrolment/held-files-card";
import { titled } from "@/components/language/titled";
import { Alert } from "@/components/ui/alert";
import { Actions, Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { listKeptActions } from "@/lib/server/accounts/account";
import { requireSession } from "@/lib/server/guards";
import { listKeys } from "@/lib/server/keys/keys";

export const generateMetadata = titled("account.title");

export default async function AccountPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  const { user } = session;
  const actions = (await listKeptActions(session)).map((name) => `“${name}”`).join(", ");
  const kept = actions && t("account.kept", { actions });
  const passkeys = (await listKeys(session)).flatMap(({ credentialId }) => credentialId ?? []);
  return (
    <>
      <PageHeading title={t("account.title")}>
        <span translate="no">{t("account.text", { username: user.username })}</span>
      </PageHeading>
      <HeldFilesCard session={session} />
      <CertificateCard session={session} />
      <Card title={t("account.passwordTitle")} description={t("account.passwordText")}>
        <ChangePassword username={user.username} />
      </Card>
      <Card title={t("account.deleteTitle")} description={t("account.deleteText")}>
        {kept && <Alert tone="warning">{kept}</Alert>}
        <Actions>
          <DeleteAccount username={user.username} kept={kept} passkeys={passkeys} />
        </Actions>
      </Card>
    </>
  );
}
