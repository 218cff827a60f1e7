import "server-only";
import ipaddr from "ipaddr.js";
import { isIP } from "node:net";

/** What a rate limit counts by. One IPv6 subscriber holds a whole /64. */
export function networkOf(address: string): string {
  if (isIP(address) !== 6) return address;
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64`;
}
