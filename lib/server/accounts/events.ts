import "server-only";
import type { EventType } from "@/lib/protocol/events";
import { inBackground } from "../background";
import type { Context, User } from "../context";
import { database, type Queries } from "../database";
import { log } from "../log";
import { onSecurityEvent } from "../on-security-event";

/** Stores and announces an event that is no part of a larger change. */
export async function recordEvent(
  type: EventType,
  user: User,
  detail: string,
  context: Context,
): Promise<void> {
  await storeEvent(database(), type, user, detail, context);
  announce(type, user, detail, context);
}

/** Stores nothing for an account that is gone. */
export async function storeEvent(
  queries: Queries,
  type: EventType,
  user: User,
  detail: string,
  context: Context,
): Promise<void> {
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
export function announce(
  type: EventType,
  { id, username }: User,
  detail: string,
  { address, userAgent, now, by }: Context,
): void {
  log("info", type, {
    userId: id,
    username,
    detail: detail || undefined,
    by: by?.username,
    byId: by?.id,
    address,
  });
  const event = {
    type,
    user: { id, username },
    detail,
    ...(by && { by }),
    address,
    userAgent,
    time: now,
  };
  inBackground("security_event_hook", () => onSecurityEvent(event), { showsMessage: true });
}
