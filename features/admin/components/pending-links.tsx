"use client";

import { useTranslations } from "next-intl";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { Card } from "@/components/ui/card";
import { Time } from "@/components/ui/time";
import { unwrap } from "@/lib/browser/server";
import type { PendingLink } from "@/lib/server/accounts/pending-links";
import { cancelLinkAction } from "../server/actions";

export function PendingLinks(props: { links: PendingLink[]; hasMore: boolean }): React.ReactNode {
  const t = useTranslations();
  if (props.links.length === 0) return null;
  return (
    <Card title={t("admin.links")} description={props.hasMore && t("admin.moreUsers")}>
      <ul className="-my-3 divide-y divide-line">
        {props.links.map(({ kind, username, issuer, expiresAt }) => (
          <li key={`${kind} ${username}`} className="flex flex-wrap items-center gap-2 py-3">
            <div translate="no" className="min-w-0 grow basis-64 text-sm">
              <p className="font-medium">{t(`admin.${kind}For`, { username })}</p>
              <p className="text-muted">
                {issuer ? t("admin.madeBy", { issuer }) : t("admin.madeByOperator")}{" "}
                {t.rich("admin.worksUntil", { time: () => <Time value={expiresAt} /> })}
              </p>
            </div>
            <ConfirmButton
              message="admin.cancelLink"
              names={{ username }}
              closeLabel={t("admin.keepLink")}
              change={(_form, password) => unwrap(cancelLinkAction({ password, username }))}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}
