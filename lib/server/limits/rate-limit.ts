import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { ThrottledError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import type { Context } from "../context";
import { database } from "../database";
import { Prisma } from "../generated/client";
import { settings } from "../settings";

export interface RateLimit {
  bucket: string;
  limit: number;
  windowSeconds: number;
}

export interface Usage {
  count: number;
  expiresAt: Date;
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

export function checkUsage(usage: Usage, { limit }: RateLimit, now: Date): void {
  if (usage.count <= limit) return;
  throw new ThrottledError("too_many_requests", usage.expiresAt, now);
}

/** What a rate limit counts by. One IPv6 subscriber holds a whole /64. */
export function networkOf(address: string): string {
  if (isIP(address) !== 6) return address;
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64`;
}
