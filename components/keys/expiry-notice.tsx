import { getTranslations } from "next-intl/server";
import { term, translate } from "@/lib/protocol/phrase";
import { readNotices } from "@/lib/server/accounts/notices";
import type { Session } from "@/lib/server/sign-in/sessions";
import { Alert } from "../ui/alert";
import { TextLink } from "../ui/text-link";
import { Time } from "../ui/time";
import { ForgetDeadFile } from "./forget-dead-file";

/** Every protected page reads the keys for this, so the device learns of dead ones here too. */
export async function ExpiryNotice({ session }: { session: Session }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const { keys, revokedPasskeys } = await readNotices(session);
  const notices = keys
    .filter(({ status }) => status !== "valid")
    .map(({ id, name, status, notAfter }) => (
      <Alert key={id} tone="warning">
        {t.rich(status === "expired" ? "keys.expiredNotice" : "keys.expiringNotice", {
          name: translate(term(name, "keyNames"), t),
          bdi: (name) => <bdi translate="no">{name}</bdi>,
          time: () => <Time value={notAfter} />,
        })}{" "}
        <TextLink href="/account/keys">{t("keys.renewIt")}</TextLink>
      </Alert>
    ));
  return (
    <>
      {notices}
      <ForgetDeadFile
        username={session.user.username}
        liveFingerprints={keys.map(({ fingerprint }) => fingerprint)}
        revokedPasskeys={revokedPasskeys}
      />
    </>
  );
}
