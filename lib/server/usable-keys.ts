import "server-only";
import type { Prisma } from "./generated/client";
import { allowsSelfSigned, liveAt, VOUCHED } from "./trust";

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
