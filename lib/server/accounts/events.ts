import { EVENT_LABELS } from "@/lib/protocol/events";
import type { EventActor, EventData, EventType, SecurityEvent } from "@/lib/protocol/events";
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

/** `actor` is for where the context does not tell. `endsAt` and `contact` go only to the hook. */
export type More = EventData & Pick<SecurityEvent, "endsAt" | "contact"> & { actor?: EventActor };

/** Their acts stay in the log when an account is deleted. */
export const OVERSEERS: EventActor["kind"][] = ["administrator", "operator"];

/** Stores and announces an event that is no part of a larger change. */
export async function recordEvent(...event: Event): Promise<void> {
  await storeEvent(database(), ...event);
  announce(...event);
}

/** Gives the entry's id. Of an account that is gone, it stores only what an overseer did. */
export async function storeEvent(queries: Queries, ...event: Event): Promise<bigint | undefined> {
  const [type, user, detail, context, more] = event;
  const { by, now } = context;
  const { actor = actorOf(context), data } = split(more);
  const username = OVERSEERS.includes(actor.kind) ? (data.invitee ?? user.username) : null;
  // The account's owner reads this: they learn an administrator's name, but not their address.
  const { address, userAgent } = by ? { address: "", userAgent: "" } : context;
  const text = [detail, by && `by ${by.username}`].filter(Boolean).join(", ");
  const [entry] = await queries.$queryRaw<{ id: bigint }[]>`
    WITH account AS (SELECT id FROM users WHERE id = ${user.id}::uuid FOR KEY SHARE)
    INSERT INTO activity (user_id, username, type, actor, actor_id, actor_name, data, detail,
      address, user_agent, created_at)
    SELECT (SELECT id FROM account), ${username}, ${type}, ${actor.kind}, ${actor.id ?? null}::uuid,
      ${actor.name ?? null}, ${JSON.stringify(data)}::jsonb, ${text}, ${address}, ${userAgent}, ${now}
    WHERE ${username !== null} OR EXISTS (SELECT FROM account)
    RETURNING id`;
  return entry?.id;
}

export function actorOf({ by, address }: Context): EventActor {
  if (by) return { kind: "administrator", id: by.id, name: by.username };
  return { kind: address ? "user" : "operator" };
}

/** Takes a key's fields by name, since callers pass whole rows. */
function split({ actor, endsAt, contact, key, ...rest }: More = {}): More & { data: EventData } {
  const data = key ? { ...rest, key: { name: key.name, fingerprint: key.fingerprint } } : rest;
  return { actor, endsAt, contact, data };
}

/** Tells the log and the adopter's hook. Call it once the change is committed. */
export function announce(...[type, { id, username }, detail, context, more]: Event): void {
  const { address, userAgent, now: time, by } = context;
  const acting = { by: by?.username, byId: by?.id, address };
  log("info", type, { userId: id, username, detail: detail || undefined, ...acting });
  const { data, endsAt, contact } = split(more);
  const user = { id, username };
  const event = { type, user, detail, data, by, address, userAgent, time, endsAt, contact };
  inBackground("security_event_hook", () => onSecurityEvent(event), { showsMessage: true });
}

export type ActivityEntry = Pick<
  Activity,
  "id" | "detail" | "address" | "userAgent" | "createdAt"
> &
  Partial<Pick<Activity, "type" | "actor" | "actorName" | "data">> & { label: string };

export function withLabel<Entry extends { type: string }>(entry: Entry): Entry & { label: string } {
  const labels: Record<string, string> = EVENT_LABELS;
  return { ...entry, label: labels[entry.type] ?? entry.type };
}

export function activityCutoff(now: Date): Date {
  return addSeconds(now, -settings().ECP_ACTIVITY_RETENTION_DAYS * SECONDS_PER_DAY);
}

export function listActivity(
  { user, context }: Pick<Session, "user" | "context">,
  page: unknown,
): Promise<Page<ActivityEntry>> {
  return findPage(page, async (range) => {
    const entries = await database().activity.findMany({
      where: { userId: user.id, createdAt: { gt: activityCutoff(context.now) } },
      omit: { userId: true },
      orderBy: { id: "desc" },
      ...range,
    });
    return entries.map(withLabel);
  });
}
