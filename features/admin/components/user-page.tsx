import { notFound } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { ActivityList } from "@/components/account/activity-list";
import { describeBrowser } from "@/components/account/describe-browser";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { TextLink } from "@/components/ui/text-link";
import { Time } from "@/components/ui/time";
import { term, translate } from "@/lib/protocol/phrase";
import { id } from "@/lib/protocol/schemas";
import { listActivity } from "@/lib/server/accounts/events";
import { findUserDetails } from "@/lib/server/accounts/user-details";
import { requireSession } from "@/lib/server/guards";
import { ADMIN_ROLE } from "@/lib/server/roles";
import { UserCard } from "./user-card";
import { UserKeys } from "./user-keys";

export const generateMetadata = titled("admin.user");

export default async function UserPage(props: PageProps<"/admin/users/[id]">): Promise<ReactNode> {
  const { user: self, context } = await requireSession({ role: ADMIN_ROLE });
  const t = await getTranslations();
  const userId = id.safeParse((await props.params).id).data ?? notFound();
  const details = (await findUserDetails(userId, context.now)) ?? notFound();
  const { summary: user, devices, failedAttempts: count, lockedUntil } = details;
  const activity = await listActivity({ user, context }, (await props.searchParams).page);
  return (
    <>
      <PageHeading title={<span translate="no">{user.username}</span>}>
        <TextLink href="/admin">{t("admin.allUsers")}</TextLink>
      </PageHeading>
      <UserCard
        user={user}
        isSelf={user.id === self.id}
        details={{
          [t("admin.lock")]: lockedUntil
            ? t.rich("admin.lockedUntil", { count, time: () => <Time value={lockedUntil} /> })
            : t("admin.notLocked", { count }),
          [t("recovery.title")]: t("recovery.left", { left: details.codesLeft }),
          ...(details.isPasskeyOnly && { [t("events.file_sign_in_changed")]: t("terms.off") }),
        }}
      />
      <UserKeys keys={details.keys} />
      <Card title={t("admin.sessions")} description={devices.length === 0 && t("admin.noSessions")}>
        <ul className="-my-3 divide-y divide-line text-sm empty:hidden">
          {devices.map(({ id, userAgent, address, key, lastSeenAt }) => (
            <li key={id} translate="no" className="py-3">
              <p className="font-medium">{`${describeBrowser(userAgent, t)}, ${address}`}</p>
              <p className="text-muted">
                {t("devices.key")}: {translate(term(key.name, "keyNames"), t)}.{" "}
                {t("devices.lastUsed")}: <Time value={lastSeenAt} />
              </p>
            </li>
          ))}
        </ul>
      </Card>
      <Card title={t("activity.title")}>
        <ActivityList entries={activity.items} />
      </Card>
      <Pager number={activity.number} hasMore={activity.hasMore} />
    </>
  );
}
