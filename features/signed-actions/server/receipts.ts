import { toReceipt, type Receipt, type StoredReceipt } from "@/lib/keys/receipt";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { database } from "@/lib/server/database";
import type { Receipt as Row } from "@/lib/server/generated/client";
import type { Session } from "@/lib/server/sign-in/sessions";
import { findPage, type Page } from "@/lib/server/storage/paging";

/** It has an `assertion` only if a passkey signed. */
export type ReceiptSummary = Pick<Row, "id" | "action" | "text" | "createdAt"> & {
  assertion?: unknown;
};

export function listReceipts({ user }: Session, page: unknown): Promise<Page<ReceiptSummary>> {
  return findPage(page, (range) =>
    database().receipt.findMany({
      where: { userId: user.id },
      select: { id: true, action: true, text: true, createdAt: true, assertion: true },
      orderBy: { createdAt: "desc" },
      ...range,
    }),
  );
}

export async function findOwnReceipt({ user }: Session, id: string): Promise<Receipt> {
  const receipt = await database().receipt.findFirst({ where: { id, userId: user.id } });
  if (!receipt) throw new ECPAuthError("not_found", phrase("signing.noSuchReceipt"));
  return toReceipt(receipt);
}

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
