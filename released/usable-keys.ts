import "server-only";
import type { Prisma } from "@/lib/server/generated/client";
import { allowsSelfSigned } from "@/lib/server/keys/trust";

export const VOUCHED = { issued: { standing: "good" } };

export function liveAt(now: Date): Prisma.KeyWhereInput {
  return { revokedAt: null, notBefore: { lte: now }, notAfter: { gte: now } };
}

/** The keys that can sign for a user now. */
export function usableKeys(userId: string, now: Date): Prisma.KeyWhereInput {
  const live = liveAt(now);
  // A sponsor may have run out, as long as the account has a certificate to take its place.
  const sponsored = {
    sponsor: { revokedAt: null, ...VOUCHED },
    user: { keys: { some: { ...live, ...VOUCHED } } },
  };
  return { ...live, userId, OR: [VOUCHED, allowsSelfSigned() ? { issued: null } : sponsored] };
}
