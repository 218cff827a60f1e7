import type { ReactNode } from "react";
import type { ActivityEntry } from "@/lib/server/activity";
import { describeBrowser } from "./describe-browser";
import { Time } from "./ui/time";

export function ActivityList({ entries }: { entries: ActivityEntry[] }): ReactNode {
  if (entries.length === 0) return <p className="text-sm text-muted">There is nothing here.</p>;
  return (
    <ol aria-label="Activity" className="-my-3 divide-y divide-line text-sm">
      {entries.map(({ id, label, detail, address, userAgent, createdAt }) => (
        <li key={id} className="flex flex-col justify-between gap-x-6 py-3 sm:flex-row">
          <div className="min-w-0">
            <p>
              <span className="font-medium">{label}</span>
              {detail && `: ${detail}`}
            </p>
            <p className="text-muted">
              {address ? `${describeBrowser(userAgent)}, ${address}` : "By the operator"}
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
