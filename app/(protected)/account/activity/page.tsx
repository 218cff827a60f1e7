import { getTranslations } from "next-intl/server";
import { ActivityList } from "@/components/account/activity-list";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { listActivity } from "@/lib/server/accounts/events";
import { requireSession } from "@/lib/server/guards";
import { settings } from "@/lib/server/settings";

export const generateMetadata = titled("activity.title");

export default async function ActivityPage(
  props: PageProps<"/account/activity">,
): Promise<React.ReactNode> {
  const session = await requireSession();
  const page = await listActivity(session, (await props.searchParams).page);
  const t = await getTranslations();
  return (
    <>
      <PageHeading title={t("activity.title")}>
        {t("activity.text", { days: settings().ECP_ACTIVITY_RETENTION_DAYS })}
      </PageHeading>
      <Card>
        <ActivityList entries={page.items} />
      </Card>
      <Pager number={page.number} hasMore={page.hasMore} />
    </>
  );
}
