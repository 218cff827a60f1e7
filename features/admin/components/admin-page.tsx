import SearchForm from "next/form";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { Plugged } from "@/components/shell/plugged";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { TextField, VERBATIM } from "@/components/ui/field";
import { PageHeading } from "@/components/ui/page-heading";
import { adminCards } from "@/features/cards";
import { features } from "@/features/server";
import { username } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { findUsers } from "@/lib/server/accounts/operator";
import { listLinks } from "@/lib/server/accounts/pending-links";
import { requireSession } from "@/lib/server/guards";
import { ADMIN_ROLE } from "@/lib/server/roles";
import { inviteAction } from "../server/actions";
import { LinkButton } from "./link-button";
import { PendingLinks } from "./pending-links";
import { UserCard } from "./user-card";

export const generateMetadata = titled("admin.title");

const SHOWN_USERS = 20;

export default async function AdminPage({ searchParams }: PageProps<"/admin">): Promise<ReactNode> {
  const session = await requireSession({ role: ADMIN_ROLE });
  const t = await getTranslations();
  const name = username.catch("").parse((await searchParams).name);
  const users = await findUsers(name, SHOWN_USERS + 1);
  const links = (await listLinks(session.context.now)).filter((link) =>
    foldUsername(link.username).includes(foldUsername(name)),
  );
  return (
    <>
      <PageHeading title={t("admin.title")}>{t("admin.text")}</PageHeading>
      <Plugged parts={adminCards} now={session.context.now} />
      <Card>
        <div className="flex flex-wrap items-end gap-2">
          <SearchForm action="?" role="search" className="flex grow basis-64 items-end gap-2">
            <div className="grow">
              <TextField
                label={t("admin.findUser")}
                name="name"
                type="search"
                defaultValue={name}
                required={false}
                {...VERBATIM}
              />
            </div>
            <Button type="submit" className="h-11">
              {t("admin.find")}
            </Button>
          </SearchForm>
          {features.inviter && (
            <div className="flex h-11">
              <LinkButton message="admin.invite" variant="primary" action={inviteAction} />
            </div>
          )}
        </div>
      </Card>
      <PendingLinks links={links.slice(0, SHOWN_USERS)} hasMore={links.length > SHOWN_USERS} />
      {users.slice(0, SHOWN_USERS).map((user) => (
        <UserCard
          key={user.username}
          user={user}
          isSelf={user.username === session.user.username}
        />
      ))}
      <p className="text-sm text-muted empty:hidden">
        {users.length === 0 && t("admin.noUsers", { name })}
        {users.length > SHOWN_USERS && t("admin.moreUsers")}
      </p>
    </>
  );
}
