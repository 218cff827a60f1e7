import { addSeconds } from "@/lib/protocol/time";
import { activityCutoff } from "../accounts/events";
import { inBackground } from "../background";
import { queryRows } from "../database";
import { Prisma } from "../generated/client";
import { remindOfEndingKeys } from "../keys/reminders";
import { sessionCutoffs } from "../sign-in/sessions";
import { isInUse } from "./feature-tables";

const BATCH_ROWS = 1_000;
const SWEEP_AFTER_REQUESTS = 100;
const SWEEP_AFTER_SECONDS = 60;

function expiredRows(now: Date): Record<string, Prisma.Sql> {
  const { seenAfter, createdAfter } = sessionCutoffs(now);
  const expired = Prisma.sql`expires_at <= ${now}`;
  return {
    nonces: expired,
    rate_limits: expired,
    held_files: expired,
    ...ifInUse("pending_actions", expired),
    reset_links: expired,
    ...ifInUse("invite_links", expired),
    sessions: Prisma.sql`last_seen_at <= ${seenAfter} OR created_at <= ${createdAfter}`,
    activity: Prisma.sql`created_at <= ${activityCutoff(now)}`,
  };
}

function ifInUse(table: string, condition: Prisma.Sql): Record<string, Prisma.Sql> {
  return isInUse(table) ? { [table]: condition } : {};
}

/** Small, so that it ends within the query timeout, and it waits for no lock. */
async function deleteBatch(table: string, condition: Prisma.Sql): Promise<number> {
  const from = Prisma.raw(table);
  const deleted = await queryRows`
    DELETE FROM ${from} WHERE ctid = ANY(ARRAY(
      SELECT ctid FROM ${from} WHERE ${condition} LIMIT ${BATCH_ROWS} FOR UPDATE SKIP LOCKED))
    RETURNING 1`;
  return deleted.length;
}

/** The daily job. Deletes every expired row and every used nonce, and counts them by table. */
export async function cleanUp(now: Date): Promise<Record<string, number>> {
  const conditions = {
    ...expiredRows(now),
    nonces: Prisma.sql`expires_at <= ${now} OR used_at IS NOT NULL`,
    ...ifInUse("revocations", Prisma.sql`expires_at <= ${now}`),
    ...ifInUse("known_certificates", Prisma.sql`expires_at <= ${now} AND NOT is_compromised`),
  };
  const counts: Record<string, number> = {};
  for (const [table, condition] of Object.entries(conditions)) {
    let total = 0;
    let deleted: number;
    do total += deleted = await deleteBatch(table, condition);
    while (deleted === BATCH_ROWS);
    counts[table] = total;
  }
  await remindOfEndingKeys(now);
  return counts;
}

let requestsSinceSweep = 0;
let sweepDueAt = new Date(0);

/**
 * Keeps the tables bounded without a scheduler. Every request that can add rows calls it, and a
 * sweep removes far more than the requests since the last can have added.
 */
export function sweepSometimes(now: Date): void {
  if (++requestsSinceSweep < SWEEP_AFTER_REQUESTS && now < sweepDueAt) return;
  requestsSinceSweep = 0;
  sweepDueAt = addSeconds(now, SWEEP_AFTER_SECONDS);
  inBackground("sweep", async () => {
    for (const [table, condition] of Object.entries(expiredRows(now))) {
      await deleteBatch(table, condition);
    }
  });
}
