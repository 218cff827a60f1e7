import { ECPAuthError } from "@/lib/protocol/errors";
import type { EventType } from "@/lib/protocol/events";
import type { Context, User } from "../context";
import { database, type Queries } from "../database";
import type { Session } from "../sign-in/sessions";
import { commit } from "../storage/commit";
import { announce, storeEvent, type More } from "./events";
import { compareHoldings, readHoldings } from "./side-effects";

/** A sign-in, or someone who has proved their right in another way. */
export type Actor = Session | { user: User; context: Context };

export type Recorder = (type: EventType, detail?: string, more?: More) => void;

type Change<Value> = (queries: Queries, record: Recorder) => Promise<Value>;

/**
 * Runs a change whole or not at all, and one at a time for each account, so that a rule such as
 * "one usable key must remain" holds against simultaneous requests. What the change records is
 * stored with it, and announced after it. Its first event also says which keys and sessions it
 * added or ended.
 */
export async function changeAccount<Value>(actor: Actor, change: Change<Value>): Promise<Value> {
  const { user, context } = actor;
  const events: [EventType, string, More?][] = [];

  const value = await commit(async (queries) => {
    await lockAccount(queries, actor);
    const before = await readHoldings(queries, user.id, context.now);
    const value = await change(queries, (type, detail = "", more) =>
      events.push([type, detail, more]),
    );
    const after = await readHoldings(queries, user.id, context.now);
    if (events[0]) events[0][2] = { ...events[0][2], ...compareHoldings(before, after) };

    let entryId: bigint | undefined;
    for (const [type, detail, more] of events) {
      entryId = await storeEvent(queries, type, user, detail, context, more);
    }
    const isThere = async (): Promise<boolean> =>
      after
        ? (await database().activity.count({ where: { id: entryId ?? -1, userId: user.id } })) > 0
        : (await database().user.count({ where: { id: user.id } })) === 0;
    return { value, isThere };
  });

  for (const [type, detail, more] of events) announce(type, user, detail, context, more);
  return value;
}

async function lockAccount(queries: Queries, actor: Actor): Promise<void> {
  const { user, context } = actor;
  // In one order, or two administrators who act on each other would wait for each other.
  await queries.$executeRaw`
    SELECT FROM users WHERE id IN (${user.id}::uuid, ${(context.by ?? user).id}::uuid)
    ORDER BY id FOR NO KEY UPDATE`;
  await requireAdministrator(queries, context);
  // The change that this one waited for may have ended the sign-in that asks.
  if ("id" in actor && !(await queries.session.count({ where: { id: actor.id } }))) {
    throw new ECPAuthError("signed_out");
  }
}

/** An administrator may have lost their power since the guard. Hold their account's lock first. */
export async function requireAdministrator(queries: Queries, context: Context): Promise<void> {
  const { by, byRole: role } = context;
  if (!by) return;
  const where = { id: by.id, disabledAt: null, ...(role && { roleGrants: { some: { role } } }) };
  if (!(await queries.user.count({ where }))) throw new ECPAuthError("forbidden");
}
