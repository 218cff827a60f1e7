import type { ReactNode } from "react";
import type { KeySummary } from "@/lib/server/keys";
import { siteRequiresPasskey } from "@/lib/server/passkey-rules";
import { isFileSignInOn } from "@/lib/server/passkeys/file-sign-in";
import type { Session } from "@/lib/server/sessions";
import { Actions, Card } from "../ui/card";
import { FileSignInButton } from "./file-sign-in-button";

export async function FileSignIn(props: {
  session: Session;
  keys: KeySummary[];
}): Promise<ReactNode> {
  if (siteRequiresPasskey() || props.keys.every(({ isSynced }) => isSynced === null)) return null;
  const isOn = await isFileSignInOn(props.session);
  return (
    <Card
      title={`Sign-in by key file is ${isOn ? "on" : "off"}`}
      description="A look-alike page can ask you for a key file, but not for a passkey. So your account can be phished for as long as a file signs in."
    >
      <Actions>
        <FileSignInButton isOn={isOn} />
      </Actions>
    </Card>
  );
}
