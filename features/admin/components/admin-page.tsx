import Link from "next/link";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { z } from "zod";
import { titled } from "@/components/language/titled";
import { Plugged } from "@/components/shell/plugged";
import { buttonStyle } from "@/components/ui/button";
import { SelectField, TextField, VERBATIM } from "@/components/ui/field";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { adminCards } from "@/features/cards";
import { features } from "@/features/server";
import { username } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { STATES } from "@/lib/server/accounts/account-state";
import { listRoles, searchUsers } from "@/lib/server/accounts/directory";
import { listLinks } from "@/lib/server/accounts/pending-links";
import { requireSession } from "@/lib/server/guards";
import { ADMIN_ROLE } from "@/lib/server/roles";
import { inviteAction } from "../server/actions";
import { FilterForm } from "./filter-form";
import { LinkButton } from "./link-button";
import { PendingLinks } from "./pending-links";
import { UserCard } from "./user-card";

export const generateMetadata = titled("admin.title");

const SHOWN_LINKS = 20;

const filters = z.object({
  name: username.trim().catch(""),
  role: username.catch(""),
  state: z.enum(STATES).optional().catch(undefined),
});

export default async function AdminPage({ searchParams }: PageProps<"/admin">): Promise<ReactNode> {
  const { user: self, context } = await requireSession({ role: ADMIN_ROLE });
  const t = await getTranslations();
  const query = await searchParams;
  const filter = filters.parse(query);
  const [users, roles, allLinks] = await Promise.all([
    searchUsers(filter, query.page, context.now),
    listRoles(),
    listLinks(context.now),
  ]);
  const links = allLinks.filter((it) =>
    foldUsername(it.username).includes(foldUsername(filter.name)),
  );
  return (
    <>
      <PageHeading title={t("admin.title")}>{t("admin.text")}</PageHeading>
      <Plugged parts={adminCards} now={context.now} />
      <FilterForm
        values={filter}
        actions={
          <>
            {features.inviter && <LinkButton message="admin.invite" action={inviteAction} />}
            <Link href="/admin/activity" className={buttonStyle()}>
              {t("admin.log")}
            </Link>
          </>
        }
      >
        <TextField
          label={t("admin.findUser")}
          name="name"
          type="search"
          placeholder={t("admin.findHint")}
          defaultValue={filter.name}
          required={false}
          {...VERBATIM}
        />
        <SelectField
          label={t("admin.withRole")}
          name="role"
          defaultValue={filter.role}
          options={[...new Set(["", ...roles, filter.role])].map((it) => [
            it,
            it || t("admin.any"),
          ])}
        />
        <SelectField
          label={t("admin.state")}
          name="state"
          defaultValue={filter.state}
          options={(["", ...STATES] as const).map((it) => [
            it,
            t(it ? `admin.states.${it}` : "admin.any"),
          ])}
        />
      </FilterForm>
      <PendingLinks links={links.slice(0, SHOWN_LINKS)} hasMore={links.length > SHOWN_LINKS} />
      <p role="status" className="text-sm text-muted">
        {t("admin.count", { count: users.count })}
      </p>
      {users.items.map((user) => (
        <UserCard key={user.id} user={user} isSelf={user.id === self.id} />
      ))}
      <Pager number={users.number} hasMore={users.hasMore} query={filter} isAlphabetical />
    </>
  );
}
