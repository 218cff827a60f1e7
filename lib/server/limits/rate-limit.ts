import { addSeconds } from "@/lib/protocol/time";
import type { Context } from "../context";
import { database } from "../database";
import { Prisma } from "../generated/client";
import { settings } from "../settings";
import { checkUsage, networkOf, type Usage } from "./usage";

export interface RateLimit {
  bucket: string;
  limit: number;
  windowSeconds: number;
}

/** Each kind of request that strangers can make has its own count, under one setting. */
export function perAddress(kind: string, { address }: Context): RateLimit {
  const limit = settings().ECP_CHALLENGES_PER_MINUTE;
  return { bucket: `${kind}:${networkOf(address)}`, limit, windowSeconds: 60 };
}

export async function enforceRateLimit(rateLimit: RateLimit, now: Date): Promise<void> {
  const [usage] = await database().$queryRaw<[Usage]>(countRequest(rateLimit, now));
  checkUsage(usage, rateLimit, now);
}

/** One statement, so that simultaneous requests, on any instance, each get their own count. */
export function countRequest({ bucket, windowSeconds }: RateLimit, now: Date): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO rate_limits AS old (bucket, count, expires_at)
    VALUES (${bucket}, 1, ${addSeconds(now, windowSeconds)})
    ON CONFLICT (bucket) DO UPDATE SET
      count = CASE WHEN old.expires_at > ${now} THEN old.count + 1 ELSE 1 END,
      expires_at = CASE WHEN old.expires_at > ${now} THEN old.expires_at ELSE excluded.expires_at END
    RETURNING count, expires_at AS "expiresAt"`;
}
