import { useTranslations } from "next-intl";
import type { ActivityEntry } from "@/lib/server/accounts/events";
import { Time } from "../ui/time";
import { describeEntry } from "./describe-entry";

export { readDetail } from "./read-detail";

/** `account` says whose entry it is, in a list of several accounts'. */
type Entry = ActivityEntry & { account?: React.ReactNode };

export function ActivityList({ entries }: { entries: Entry[] }): React.ReactNode {
  const t = useTranslations();
  if (entries.length === 0) return <p className="text-sm text-muted">{t("activity.empty")}</p>;
  return (
    <ol aria-label={t("activity.title")} className="-my-3 divide-y divide-line text-sm">
      {entries.map((entry) => {
        const { title, subject, effects, actor } = describeEntry(entry, t);
        return (
          <li key={entry.id} className="flex flex-col justify-between gap-x-6 py-3 sm:flex-row">
            <div translate="no" className="min-w-0">
              {entry.account && <p>{entry.account}</p>}
              <p>
                <span className="font-medium">{title}</span>
                {subject && `: ${subject}`}
              </p>
              {effects.map((effect) => (
                <p key={effect}>{effect}</p>
              ))}
              <p className="text-muted">{actor}</p>
            </div>
            <p className="shrink-0 text-muted">
              <Time value={entry.createdAt} />
            </p>
          </li>
        );
      })}
    </ol>
  );
}
