import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangePassword } from "@/components/account/change-password";
import { DeleteAccount } from "@/components/account/delete-account";
import { Alert } from "@/components/ui/alert";
import { Actions, Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { requireSession } from "@/lib/server/guards";
import { listKeptActions } from "@/lib/server/signed-actions/receipts";

export const metadata: Metadata = { title: "Account" };

export default async function AccountPage(): Promise<ReactNode> {
  const session = await requireSession();
  const { user } = session;
  const actions = (await listKeptActions(session)).map((name) => `“${name}”`).join(", ");
  const kept = actions && `The site keeps your receipts for ${actions}, which hold your username.`;
  return (
    <>
      <PageHeading title="Account">You are signed in as {user.username}.</PageHeading>
      <Card
        title="Change your password"
        description="Your key file and its passphrase stay as they are."
      >
        <ChangePassword username={user.username} />
      </Card>
      <Card
        title="Delete your account"
        description="Your keys, sign-ins, recovery codes, activity and receipts go with it. Download the receipts that you want to keep first."
      >
        {kept && <Alert tone="warning">{kept}</Alert>}
        <Actions>
          <DeleteAccount username={user.username} kept={kept} />
        </Actions>
      </Card>
    </>
  );
}
