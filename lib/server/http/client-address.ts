import { isIP } from "node:net";
import ipaddr from "ipaddr.js";

/**
 * The first address, from the right, that is not a trusted proxy: whatever stands left of it is
 * the client's own claim. `instrumentation.ts` has put the socket's peer at the end of the list.
 */
export function clientAddress(
  forwardedFor: string | null,
  trusted: [ipaddr.IPv4 | ipaddr.IPv6, number][],
): string {
  let client = "unknown";
  for (const hop of (forwardedFor ?? "").split(",").reverse()) {
    const address = parseHop(hop.trim());
    if (!address) break;
    client = address.toString();
    if (ipaddr.subnetMatch(address, { trusted }) !== "trusted") break;
  }
  return client;
}

function parseHop(hop: string): ipaddr.IPv4 | ipaddr.IPv6 | null {
  // Some proxies add the port: 203.0.113.7:4711, [2001:db8::7]:4711.
  const bare = hop.replace(/^\[(.+)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3").replace(/%.*/, "");
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : null;
}
