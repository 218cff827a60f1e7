import Credentials from "next-auth/providers/credentials";
import GitHub from "next-auth/providers/github";
import { expect, test } from "vitest";
import { checkConfig } from "./check-config";

const adapter = { createSession: () => null, getSessionAndUser: () => null };

test.each([
  ["it is a function", () => ({ providers: [] })],
  ["without an adapter", { providers: [GitHub] }],
  ["need an adapter with", { providers: [Credentials({})], session: { strategy: "database" } }],
  ["need an adapter with", { providers: [GitHub], adapter: {} }],
  ["makes sessions of its own", { providers: [GitHub], adapter, jwt: { encode: () => "" } }],
])("it refuses to start: %s", (reason, config) => {
  expect(() => checkConfig(config as never)).toThrow(reason);
});

test.each([
  { providers: [Credentials({})] },
  { providers: [GitHub], adapter },
  { providers: [GitHub], adapter: {}, session: { strategy: "jwt" } },
])("it takes what it can protect", (config) => {
  expect(() => checkConfig(config as never)).not.toThrow();
});
