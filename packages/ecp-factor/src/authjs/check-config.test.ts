import Credentials from "next-auth/providers/credentials";
import GitHub from "next-auth/providers/github";
import GitLab from "next-auth/providers/gitlab";
import { expect, test } from "vitest";
import { checkConfig, requireIds } from "./check-config";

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
  { providers: [GitHub, GitLab], adapter },
  { providers: [GitHub], adapter: {}, session: { strategy: "jwt" } },
])("it takes what it can protect", (config) => {
  expect(() => checkConfig(config as never)).not.toThrow();
});

test("a user who has no id does not sign in", async () => {
  const signIn = (user: object | null) =>
    Object(requireIds(Credentials({ authorize: () => user }))).options.authorize();
  expect([await signIn({ id: 0 }), await signIn(null)]).toEqual([{ id: 0 }, null]);
  await expect(signIn({ _id: "7" })).rejects.toThrow("the user's id");
});
