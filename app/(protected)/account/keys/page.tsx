import { getTranslations } from "next-intl/server";
import { SiteKeyPolicy } from "@/components/enrolment/site-key-policy";
import { AddKey } from "@/components/keys/add-key";
import { KeyCard } from "@/components/keys/key-card";
import { titled } from "@/components/language/titled";
import { Plugged } from "@/components/shell/plugged";
import { Actions } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { keysCards } from "@/features/cards";
import { MAX_KEYS } from "@/lib/protocol/limits";
import { requireSession } from "@/lib/server/guards";
import { listKeys } from "@/lib/server/keys/keys";
import { isPasskeyOnly, siteRequiresPasskey } from "@/lib/server/sign-in/passkey-rules";

export const generateMetadata = titled("keys.title");

export default async function KeysPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  const { username } = session.user;
  const keys = await listKeys(session);
  const filesSignIn = !siteRequiresPasskey() && !(await isPasskeyOnly(session.user.id));
  return (
    <SiteKeyPolicy>
      <PageHeading title={t("keys.title")}>
        {t(filesSignIn ? "keys.text" : "keys.passkeysOnlyText")}
      </PageHeading>
      {keys.map((key) => (
        <KeyCard
          key={key.id}
          summary={key}
          username={username}
          isCurrent={key.id === session.keyId}
        />
      ))}
      {keys.length < MAX_KEYS ? (
        <Actions>
          <AddKey username={username} />
        </Actions>
      ) : (
        <p className="text-sm text-muted">{t("keys.full", { count: MAX_KEYS })}</p>
      )}
      <Plugged parts={keysCards} session={session} keys={keys} />
    </SiteKeyPolicy>
  );
}
