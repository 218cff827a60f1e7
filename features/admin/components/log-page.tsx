import type { Route } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { ActivityList } from "@/components/account/activity-list";
import { titled } from "@/components/language/titled";
import { Alert } from "@/components/ui/alert";
import { Card } from "@/components/ui/card";
import { SelectField, TextField, VERBATIM, type FieldProps } from "@/components/ui/field";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { TextLink } from "@/components/ui/text-link";
import { EVENT_LABELS, type EventType } from "@/lib/protocol/events";
import { translate } from "@/lib/protocol/phrase";
import { explainIssues } from "@/lib/protocol/schemas";
import {
  logFilter,
  searchLog,
  type LogEntry,
  type LogFilter,
} from "@/lib/server/accounts/site-log";
import { requireSession } from "@/lib/server/guards";
import { ADMIN_ROLE } from "@/lib/server/roles";
import { settings } from "@/lib/server/settings";
import { FilterForm } from "./filter-form";

export const generateMetadata = titled("admin.log");

const KINDS = ["", ...(Object.keys(EVENT_LABELS) as EventType[])] as const;

export default async function LogPage(props: PageProps<"/admin/activity">): Promise<ReactNode> {
  const { context } = await requireSession({ role: ADMIN_ROLE });
  const t = await getTranslations();
  const { page, ...query } = await props.searchParams;
  const typed = Object.fromEntries(Object.entries(query).filter(([, value]) => value));
  const { data: filter, error } = logFilter.safeParse(typed);
  const found = filter && (await searchLog(filter, page, context.now));

  function optional(name: keyof LogFilter): FieldProps {
    const defaultValue = String(typed[name] ?? "");
    return { name, label: t(`admin.filters.${name}`), defaultValue, required: false, ...VERBATIM };
  }

  return (
    <>
      <PageHeading title={t("admin.log")}>
        {t("admin.logText", { days: settings().ECP_ACTIVITY_RETENTION_DAYS })}{" "}
        <TextLink href="/admin">{t("admin.allUsers")}</TextLink>
      </PageHeading>
      <FilterForm values={typed}>
        <TextField {...optional("account")} />
        <TextField {...optional("actor")} placeholder={t("admin.actorHint")} />
        <SelectField
          label={t("admin.filters.kind")}
          name="kind"
          defaultValue={String(typed.kind ?? "")}
          options={KINDS.map((kind) => [kind, t(kind ? `events.${kind}` : "admin.any")])}
        />
        <TextField {...optional("from")} type="date" />
        <TextField {...optional("to")} type="date" />
      </FilterForm>
      {error && <Alert tone="danger">{translate(explainIssues(error.issues)[0], t)}</Alert>}
      {found && (
        <>
          <Card>
            <ActivityList
              entries={found.items.map((it) => ({ ...it, account: nameAccount(it) }))}
            />
          </Card>
          <Pager number={found.number} hasMore={found.hasMore} query={filter} />
        </>
      )}
    </>
  );
}

function nameAccount({ userId, username }: LogEntry): ReactNode {
  if (!userId) return username;
  return (
    <TextLink href={`/admin/users/${userId}` as Route} prefetch={false}>
      {username}
    </TextLink>
  );
}
