import type { Metadata } from "next";
import SearchForm from "next/form";
import type { ReactNode } from "react";
import { AuthorityCards } from "@/components/authorities/authority-cards";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { TextField, VERBATIM } from "@/components/ui/field";
import { PageHeading } from "@/components/ui/page-heading";
import { username } from "@/lib/protocol/schemas";
import { requireSession } from "@/lib/server/guards";
import { findUsers } from "@/lib/server/operator";
import { ADMIN_ROLE } from "@/lib/server/roles";
import { inviteAction } from "./actions";
import { LinkButton } from "./link-button";
import { UserCard } from "./user-card";

export const metadata: Metadata = { title: "Admin" };

const SHOWN_USERS = 20;

export default async function AdminPage({ searchParams }: PageProps<"/admin">): Promise<ReactNode> {
  const session = await requireSession({ role: ADMIN_ROLE });
  const name = username.catch("").parse((await searchParams).name);
  const users = await findUsers(name, SHOWN_USERS + 1);
  return (
    <>
      <PageHeading title="Admin">
        Each change here is logged with your name, and its user can see it.
      </PageHeading>
      <AuthorityCards now={session.context.now} />
      <Card>
        <div className="flex flex-wrap items-end gap-2">
          <SearchForm action="" role="search" className="flex grow basis-64 items-end gap-2">
            <div className="grow">
              <TextField
                label="Find a user"
                name="name"
                type="search"
                defaultValue={name}
                required={false}
                {...VERBATIM}
              />
            </div>
            <Button type="submit" className="h-11">
              Find
            </Button>
          </SearchForm>
          <div className="flex h-11">
            <LinkButton
              label="Invite"
              variant="primary"
              title="Invite someone"
              description="The link creates an account with this name. It replaces an earlier link for the name."
              action={inviteAction}
            />
          </div>
        </div>
      </Card>
      {users.slice(0, SHOWN_USERS).map((user) => (
        <UserCard
          key={user.username}
          user={user}
          isSelf={user.username === session.user.username}
        />
      ))}
      <p className="text-sm text-muted empty:hidden">
        {users.length === 0 && `No username holds “${name}”.`}
        {users.length > SHOWN_USERS && "There are more. Type more of the name to find them."}
      </p>
    </>
  );
}
