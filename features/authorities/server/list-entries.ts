// A list may have a million entries, so they come and go in batches.
import { addSeconds } from "@/lib/protocol/time";
import { database, queryRows } from "@/lib/server/database";
import { Prisma } from "@/lib/server/generated/client";
import type { ListEntry } from "../pki/revocation-list";
import { severityOf } from "../pki/revocation-status";
import { keepRevocations } from "./memory";

/** Small, so that each statement ends within the query timeout, and requests get their turn. */
const BATCH_ENTRIES = 10_000;
/** After this a load is given up, and a past list may be read again. */
const FORGOTTEN_AFTER_SECONDS = 60 * 60;

/** Of several entries for one certificate, the worst is stored. Gives their number. */
export async function storeEntries(id: number, entries: Iterable<ListEntry>): Promise<number> {
  let count = 0;
  const batch = new Map<string, ListEntry>();
  async function flush(): Promise<void> {
    // As strings and not through Prisma, whose copies of them would fill the heap.
    const column = (name: keyof ListEntry): Prisma.Sql =>
      Prisma.sql`string_to_array(${Array.from(batch.values(), (it) => it[name]).join()}, ',', '')`;
    await queryRows`
      INSERT INTO revocation_entries AS old (list_id, serial, status, compromise)
      SELECT ${id}, * FROM unnest(${column("serial")}, ${column("status")}, ${column("compromise")})
      ON CONFLICT (list_id, serial) DO UPDATE SET
        status = CASE WHEN old.status = 'revoked' THEN old.status ELSE excluded.status END,
        compromise = greatest(old.compromise, excluded.compromise)
      WHERE excluded.status <> 'removed'`;
    count += batch.size;
    batch.clear();
  }
  for (const entry of entries) {
    const other = batch.get(entry.serial);
    if (!other || severityOf(entry) > severityOf(other)) batch.set(entry.serial, entry);
    if (batch.size === BATCH_ENTRIES) await flush();
  }
  await flush();
  return count;
}

/** Empties the lists that are past, and those whose load was interrupted. */
export async function deleteDeadLists(now: Date): Promise<void> {
  const isOld = { createdAt: { lt: addSeconds(now, -FORGOTTEN_AFTER_SECONDS) } };
  const lists = database().revocationList;
  await lists.updateMany({ where: { ...isOld, state: "loading" }, data: { state: "dead" } });
  for (const { id } of await lists.findMany({ where: { state: { in: ["past", "dead"] } } })) {
    for (let after: string | null = ""; after !== null;) after = await deleteBatch(id, after);
    await lists.deleteMany({ where: { id, OR: [isOld, { state: "dead" }] } });
  }
}

/** What a past list said is kept, unless a live one says as much. Gives the last serial number. */
async function deleteBatch(id: number, after: string): Promise<string | null> {
  const unsaid = Prisma.sql`
    SELECT serial, status, compromise, scopes, number, this_update, matters_until
    FROM deleted, revocation_lists past
    WHERE past.id = ${id} AND past.state = 'past' AND status <> 'removed' AND NOT EXISTS (
      SELECT FROM revocation_entries e
      WHERE e.serial = deleted.serial AND e.status = 'revoked'
        AND (deleted.compromise IS NULL OR e.compromise = deleted.compromise)
        AND e.list_id = ANY(ARRAY(
          SELECT id FROM revocation_lists live JOIN (
            SELECT authority, scopes FROM revocation_lists WHERE id = ${id}
          ) own USING (authority, scopes) WHERE state = 'live')))`;
  const [{ last }] = await queryRows<[{ last: string | null }]>`
    WITH deleted AS (
      DELETE FROM revocation_entries WHERE ctid = ANY(ARRAY(
        SELECT ctid FROM revocation_entries WHERE list_id = ${id} AND serial > ${after}
        ORDER BY serial LIMIT ${BATCH_ENTRIES}))
      RETURNING *
    ), kept AS (${keepRevocations(unsaid)})
    SELECT max(serial) AS last FROM deleted`;
  return last;
}
