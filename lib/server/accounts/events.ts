import { EVENT_LABELS, type EventType, type SecurityEvent } from "@/lib/protocol/events";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { inBackground } from "../background";
import type { Context, User } from "../context";
import { database, type Queries } from "../database";
import type { Activity } from "../generated/client";
import { log } from "../log";
import { onSecurityEvent } from "../on-security-event";
import { settings } from "../settings";
import type { Session } from "../sign-in/sessions";
import { findPage, type Page } from "../storage/paging";

type Event = [type: EventType, user: User, detail: string, context: Context, more?: More];
export type More = Pick<SecurityEvent, "endsAt" | "contact">;

/** Stores and announces an event that is no part of a larger change. */
export async function recordEvent(...event: Event): Promise<void> {
  await storeEvent(database(), ...event);
  announce(...event);
}

/** Stores nothing for an account that is gone. */
export async function storeEvent(queries: Queries, ...event: Event): Promise<void> {
  const [type, user, detail, context] = event;
  const { by, now } = context;
  // The account's owner reads this: they learn an administrator's name, but not their address.
  const { address, userAgent } = by ? { address: "", userAgent: "" } : context;
  const text = [detail, by && `by ${by.username}`].filter(Boolean).join(", ");
  await queries.$executeRaw`
    INSERT INTO activity (user_id, type, detail, address, user_agent, created_at)
    SELECT id, ${type}, ${text}, ${address}, ${userAgent}, ${now}
    FROM users WHERE id = ${user.id}::uuid FOR KEY SHARE`;
}

/** Tells the log and the adopter's hook. Call it once the change is committed. */
export function announce(...[type, { id, username }, detail, context, more]: Event): void {
  const { address, userAgent, now, by } = context;
  const acting = { by: by?.username, byId: by?.id, address };
  log("info", type, { userId: id, username, detail: detail || undefined, ...acting });
  const user = { id, username };
  const event = { type, user, detail, ...(by && { by }), address, userAgent, time: now, ...more };
  inBackground("security_event_hook", () => onSecurityEvent(event), { showsMessage: true });
}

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
