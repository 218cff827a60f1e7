import "server-only";
import type { Receipt } from "@/lib/keys/receipt";
import { database } from "../database";

type Row = Omit<Receipt, "version"> & { id: string; signer_id: string };

/** Every receipt once, those kept from deleted accounts too. In batches, to spare the memory. */
export async function* allReceipts(action?: string): AsyncGenerator<Receipt & Row> {
  let after: string | undefined = "00000000-0000-0000-0000-000000000000";
  while (after) {
    const rows: Row[] = await database().$queryRaw`
      SELECT DISTINCT ON (id) id, signer_id, text, signature, certificate FROM (
        SELECT id, user_id AS signer_id, action, text, signature, certificate FROM receipts
        UNION ALL
        SELECT id, signer_id, action, text, signature, certificate FROM kept_receipts
      ) AS every
      WHERE id > ${after}::uuid AND action = coalesce(${action ?? null}, action)
      ORDER BY id LIMIT 500`;
    for (const row of rows) yield { version: 1, ...row };
    after = rows.at(-1)?.id;
  }
}
