import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { translate } from "@/lib/protocol/phrase";
import type { ActivityEntry } from "@/lib/server/accounts/activity";
import { Time } from "../ui/time";
import { describeBrowser } from "./describe-browser";
import { readDetail } from "./read-detail";

export function ActivityList({ entries }: { entries: ActivityEntry[] }): ReactNode {
  const t = useTranslations();
  if (entries.length === 0) return <p className="text-sm text-muted">{t("activity.empty")}</p>;
  return (
    <ol aria-label={t("activity.title")} className="-my-3 divide-y divide-line text-sm">
      {entries.map(({ id, type, label, detail, address, userAgent, createdAt }) => (
        <li key={id} className="flex flex-col justify-between gap-x-6 py-3 sm:flex-row">
          <div className="min-w-0">
            <p>
              <span className="font-medium">
                {translate({ key: `events.${type}`, otherwise: label }, t)}
              </span>
              {detail && `: ${translate(readDetail(type, detail, !address), t)}`}
            </p>
            <p className="text-muted">
              {address ? `${describeBrowser(userAgent, t)}, ${address}` : t("activity.byOperator")}
            </p>
          </div>
          <p className="shrink-0 text-muted">
            <Time value={createdAt} />
          </p>
        </li>
      ))}
    </ol>
  );
}
