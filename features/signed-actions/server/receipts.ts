import "server-only";
import { toReceipt, type Receipt } from "@/lib/keys/receipt";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { database } from "@/lib/server/database";
import type { Session } from "@/lib/server/sign-in/sessions";
import { findPage, type Page } from "@/lib/server/storage/paging";

export interface ReceiptSummary {
  id: string;
  action: string;
  text: string;
  createdAt: Date;
  /** Only if a passkey signed. */
  assertion?: unknown;
}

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
  const receipt = await database().receipt.findFirst({
    where: { id, userId: user.id },
    select: { text: true, signature: true, certificate: true, chain: true, assertion: true },
  });
  if (!receipt) throw new ECPAuthError("not_found", phrase("signing.noSuchReceipt"));
  return toReceipt(receipt);
}
