import { getTranslations } from "next-intl/server";
import { ChangePassword } from "@/components/account/change-password";
import { DeleteAccount } from "@/components/account/delete-account";
import { titled } from "@/components/language/titled";
import { Alert } from "@/components/ui/alert";
import { Actions, Card } from "@/components/ui/card";
import { Named } from "@/components/ui/named";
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
        <Named message="account.text" names={{ username: user.username }} />
      </PageHeading>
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
