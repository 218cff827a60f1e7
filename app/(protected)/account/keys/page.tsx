import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SiteKeyPolicy } from "@/components/enrolment/site-key-policy";
import { AddKey } from "@/components/keys/add-key";
import { KeyCard } from "@/components/keys/key-card";
import { FileSignIn } from "@/components/passkeys/file-sign-in";
import { Actions } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { MAX_KEYS } from "@/lib/protocol/limits";
import { requireSession } from "@/lib/server/guards";
import { listKeys } from "@/lib/server/keys";

export const metadata: Metadata = { title: "Keys" };

export default async function KeysPage(): Promise<ReactNode> {
  const session = await requireSession();
  const { username } = session.user;
  const keys = await listKeys(session);
  return (
    <SiteKeyPolicy>
      <PageHeading title="Keys">
        Any of these signs you in, with your password. Keep one for each device, so that you can
        revoke it alone.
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
        <p className="text-sm text-muted">You have {MAX_KEYS} keys. Revoke one to add another.</p>
      )}
      <FileSignIn session={session} keys={keys} />
    </SiteKeyPolicy>
  );
}
