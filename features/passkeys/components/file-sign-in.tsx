import { getTranslations } from "next-intl/server";
import { Actions, Card } from "@/components/ui/card";
import type { KeySummary } from "@/lib/server/keys/keys";
import { siteRequiresPasskey } from "@/lib/server/sign-in/passkey-rules";
import type { Session } from "@/lib/server/sign-in/sessions";
import { isFileSignInOn } from "../server/file-sign-in";
import { FileSignInButton } from "./file-sign-in-button";

type Props = { session: Session; keys: KeySummary[] };

export async function FileSignIn(props: Props): Promise<React.ReactNode> {
  const t = await getTranslations();
  if (siteRequiresPasskey() || props.keys.every(({ isSynced }) => isSynced === null)) return null;
  const isOn = await isFileSignInOn(props.session);
  return (
    <Card
      title={t(isOn ? "passkeys.fileIsOn" : "passkeys.fileIsOff")}
      description={t("passkeys.fileText")}
    >
      <Actions>
        <FileSignInButton isOn={isOn} />
      </Actions>
    </Card>
  );
}
