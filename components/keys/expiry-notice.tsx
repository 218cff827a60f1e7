import Link from "next/link";
import type { ReactNode } from "react";
import { listKeys } from "@/lib/server/keys";
import type { Session } from "@/lib/server/sessions";
import { Alert } from "../ui/alert";
import { Time } from "../ui/time";
import { ForgetDeadFile } from "./forget-dead-file";

/** Every protected page reads the keys for this, so the remembered file is checked here too. */
export async function ExpiryNotice({ session }: { session: Session }): Promise<ReactNode> {
  const keys = await listKeys(session);
  const notices = keys
    .filter(({ status }) => status !== "valid")
    .map(({ id, name, status, notAfter }) => (
      <Alert key={id} tone="warning">
        The certificate of “{name}” {status === "expired" ? "expired" : "expires"} on{" "}
        <Time value={notAfter} />.{" "}
        <Link href="/account/keys" className="link">
          Renew it
        </Link>
      </Alert>
    ));
  const liveFingerprints = keys.map(({ fingerprint }) => fingerprint);
  return (
    <>
      {notices}
      <ForgetDeadFile username={session.user.username} liveFingerprints={liveFingerprints} />
    </>
  );
}
