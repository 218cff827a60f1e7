import { randomUUID } from "node:crypto";
import NextAuth, { type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { usesDatabase } from "./check-config";
import { stampToken, type Person } from "./gate";

/**
 * Auth.js has no call that makes a session for a given user. So an instance that no route serves
 * signs them in, with the app's secret and cookies. `config` is the app's own, without the gate.
 */
export async function openSession(person: Person, config: NextAuthConfig): Promise<void> {
  const { id, stamp, token } = person;
  const stored = usesDatabase(config) && (await storeSession(person, config));
  const { signIn } = NextAuth({
    ...config,
    adapter: undefined,
    providers: [Credentials({ authorize: () => ({ id }) })],
    session: { ...config.session, strategy: "jwt" },
    // With database sessions, the cookie holds the row's token and nothing else.
    jwt: stored ? { encode: () => stored } : config.jwt,
    callbacks: { jwt: () => ({ ...token, ecp: { id, stamp } }) },
    events: {},
  });
  await signIn("credentials", { redirect: false, redirectTo: "/" });
}

async function storeSession(
  { id, userId = id, stamp }: Person,
  { adapter, session }: NextAuthConfig,
): Promise<string | undefined> {
  const sessionToken = stampToken((session?.generateSessionToken ?? randomUUID)(), stamp);
  const expires = addSeconds(new Date(), session?.maxAge ?? 30 * SECONDS_PER_DAY);
  return (await adapter?.createSession?.({ sessionToken, userId, expires }))?.sessionToken;
}
