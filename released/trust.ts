import { features } from "@/features/server";
import { checkValidity } from "@/lib/keys/check-certificate";
import { database } from "@/lib/server/database";
import { findKeyFacts } from "@/lib/server/keys/key-facts";
import * as trust from "@/lib/server/keys/trust";
import type { Voucher } from "@/lib/server/seams";

export type { Vouched } from "@/lib/server/keys/enrolment";
export * from "@/lib/server/keys/trust";
export type { Voucher };

export interface StoredKey {
  id: string;
  notBefore: Date;
  notAfter: Date;
  issued?: { standing: string; checkAt: Date } | null;
  credentialId?: string | null;
  sponsorId?: string | null;
}

export async function loadVoucher(): Promise<Voucher | null> {
  return features.voucher?.() ?? null;
}

export async function checkKey(key: StoredKey, now: Date): Promise<void> {
  checkValidity(key, now);
  const row = await database().key.findUnique({ where: { id: key.id }, select: { userId: true } });
  await trust.checkKey(key.id, row ? await findKeyFacts(row.userId) : [], now);
}
