import { expect, test } from "vitest";
import { parseSettings } from "../settings";
import { networkOf } from "../limits/usage";
import { clientAddress } from "./client-address";

const trusting = (ECP_TRUSTED_PROXIES?: string) =>
  parseSettings({ ...process.env, ECP_TRUSTED_PROXIES }).ECP_TRUSTED_PROXIES;

test.each([
  ["203.0.113.7", undefined, "203.0.113.7"],
  ["198.51.100.1, 203.0.113.7", undefined, "203.0.113.7"],
  ["198.51.100.1, 203.0.113.7, 10.0.0.2, ::ffff:127.0.0.1", undefined, "203.0.113.7"],
  ["203.0.113.7:4711, ::1", undefined, "203.0.113.7"],
  ["[2001:db8::7]:4711, ::1", undefined, "2001:db8::7"],
  ["192.168.1.5, 127.0.0.1", undefined, "192.168.1.5"],
  ["198.51.100.1, nonsense, 127.0.0.1", undefined, "127.0.0.1"],
  ["203.0.113.7, 127.0.0.1", "none", "127.0.0.1"],
  ["198.51.100.1, 203.0.113.7", "203.0.113.0/24", "198.51.100.1"],
  [null, undefined, "unknown"],
])("%s, trusting %s, comes from %s", (header, proxies, expected) => {
  expect(clientAddress(header, trusting(proxies))).toBe(expected);
});

test("IPv6 counts by /64 and IPv4 by address", () => {
  expect(networkOf("2001:db8:1:2:3:4:5:6")).toBe("2001:db8:1:2::/64");
  expect(networkOf("203.0.113.7")).toBe("203.0.113.7");
});
