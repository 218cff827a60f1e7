// What a change did to an account's keys and sessions. It is read from the rows, before and after,
// so that no change can leave it out of the log.
import type { EventData } from "@/lib/protocol/events";
import type { Queries } from "../database";
import { sessionCutoffs } from "../sign-in/sessions";

const NAMED_SESSIONS = 20;

type Device = { address: string; userAgent: string };

export interface Holdings {
  keys: { name: string; fingerprint: string }[];
  sessions: (Device & { id: string })[];
  isPasskeyOnly: boolean;
}

/** Nothing if there is no such account. */
export async function readHoldings(
  queries: Queries,
  userId: string,
  now: Date,
): Promise<Holdings | undefined> {
  const { seenAfter, createdAfter } = sessionCutoffs(now);
  const [holdings] = await queries.$queryRaw<Holdings[]>`
    SELECT is_passkey_only AS "isPasskeyOnly",
      to_json(ARRAY(SELECT json_build_object('name', name, 'fingerprint', fingerprint) FROM keys
        WHERE user_id = u.id AND revoked_at IS NULL ORDER BY created_at)) AS keys,
      to_json(ARRAY(SELECT json_build_object('id', id, 'address', address, 'userAgent', user_agent)
        FROM sessions WHERE user_id = u.id AND last_seen_at > ${seenAfter}
          AND created_at > ${createdAfter} ORDER BY last_seen_at DESC)) AS sessions
    FROM users u WHERE id = ${userId}::uuid`;
  return holdings;
}

export function compareHoldings(before?: Holdings, after?: Holdings): EventData {
  if (!before || !after) return {};
  const keysOnlyIn = (one: Holdings, other: Holdings): Holdings["keys"] =>
    one.keys.filter((key) => !other.keys.some((it) => it.fingerprint === key.fingerprint));
  const [addedKeys, removedKeys] = [keysOnlyIn(after, before), keysOnlyIn(before, after)];
  const live = new Set(after.sessions.map(({ id }) => id));
  return {
    ...(addedKeys.length > 0 && { addedKeys }),
    ...(removedKeys.length > 0 && { removedKeys }),
    ...nameEndedSessions(before.sessions.filter(({ id }) => !live.has(id))),
    ...(before.isPasskeyOnly !== after.isPasskeyOnly && { fileSignIn: !after.isPasskeyOnly }),
  };
}

export function nameEndedSessions(ended: Device[]): EventData {
  if (ended.length === 0) return {};
  const named = ended.slice(0, NAMED_SESSIONS);
  return {
    endedSessions: named.map(({ address, userAgent }) => ({ address, userAgent })),
    endedSessionCount: ended.length,
  };
}
