import "server-only";
import { EVENT_LABELS } from "@/lib/protocol/events";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { database } from "../database";
import type { Activity } from "../generated/client";
import { settings } from "../settings";
import type { Session } from "../sign-in/sessions";
import { findPage, type Page } from "../storage/paging";

export type ActivityEntry = Omit<Activity, "userId" | "type"> & { type?: string; label: string };

export function activityCutoff(now: Date): Date {
  return addSeconds(now, -settings().ECP_ACTIVITY_RETENTION_DAYS * SECONDS_PER_DAY);
}

export function listActivity(
  { user, context }: Session,
  page: unknown,
): Promise<Page<ActivityEntry>> {
  const labels: Record<string, string> = EVENT_LABELS;
  return findPage(page, async (range) => {
    const entries = await database().activity.findMany({
      where: { userId: user.id, createdAt: { gt: activityCutoff(context.now) } },
      omit: { userId: true },
      orderBy: { id: "desc" },
      ...range,
    });
    return entries.map((entry) => ({ ...entry, label: labels[entry.type] ?? entry.type }));
  });
}
