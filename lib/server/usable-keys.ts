import "server-only";
import type { Prisma } from "./generated/client";
import { allowsSelfSigned } from "./trust";

/** The keys that can sign for a user now. */
export function usableKeys(userId: string, now: Date): Prisma.KeyWhereInput {
  const live = { revokedAt: null, notBefore: { lte: now }, notAfter: { gte: now } };
  const vouched = { issued: { standing: "good" } };
  const other = allowsSelfSigned() ? { issued: null } : { sponsor: { ...live, ...vouched } };
  return { userId, ...live, OR: [vouched, other] };
}
