import "server-only";
import { toReceipt, type Receipt, type StoredReceipt } from "@/lib/keys/receipt";
import { database } from "@/lib/server/database";

type Ids = { id: string; signer_id: string };

/** Every receipt once, those kept from deleted accounts too. In batches, to spare the memory. */
export async function* allReceipts(action?: string): AsyncGenerator<Receipt & Ids> {
  let after: string | undefined = "00000000-0000-0000-0000-000000000000";
  while (after) {
    const rows: (StoredReceipt & Ids)[] = await database().$queryRaw`
      SELECT DISTINCT ON (id) id, signer_id, text, signature, certificate, chain, assertion FROM (
        SELECT id, user_id AS signer_id, action, text, signature, certificate, chain, assertion FROM receipts
        UNION ALL
        SELECT id, signer_id, action, text, signature, certificate, chain, assertion FROM kept_receipts
      ) AS every
      WHERE id > ${after}::uuid AND action = coalesce(${action ?? null}, action)
      ORDER BY id LIMIT 500`;
    for (const row of rows) yield { ...toReceipt(row), id: row.id, signer_id: row.signer_id };
    after = rows.at(-1)?.id;
  }
}
