import ipaddr from "ipaddr.js";
import { ThrottledError } from "@/lib/protocol/errors";

export interface Usage {
  count: number;
  expiresAt: Date;
}

export function checkUsage(usage: Usage, { limit }: { limit: number }, now: Date): void {
  if (usage.count <= limit) return;
  throw new ThrottledError("too_many_requests", usage.expiresAt, now);
}

/** What a rate limit counts by. One IPv6 subscriber holds a whole /64. */
export function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64`;
}
