// The rule: a session is made only for a user without a key, or by `openSession` once it has signed.
// It counts for as long as it has its user's present stamp.
import { AsyncLocalStorage } from "node:async_hooks";
import type { NextAuthConfig } from "next-auth";
import type { Adapter } from "next-auth/adapters";
import { decode, type JWT } from "next-auth/jwt";
import { status } from "../server/life-cycle";
import type { Store } from "../server/store";
import { usesDatabase } from "./check-config";

export interface Person {
  id: string;
  username: string;
  stamp: string;
  /** With database sessions, the id as the adapter has it, which may be a number. */
  userId?: string;
  /** With JWT sessions, what the app's callback made of the sign-in. */
  token?: JWT;
}

/** What the gate saw during one call of Auth.js. */
interface Seen {
  pending?: Person;
  signedIn?: Person;
  isAdmitted?: boolean;
}

type Claim = Pick<Person, "id" | "stamp">;
type Named = { email?: string | null; name?: string | null };

const watching = new AsyncLocalStorage<Seen>();

export async function watch<Result>(
  call: () => Promise<Result>,
): Promise<Seen & { result: Result }> {
  const seen: Seen = {};
  const result = await watching.run(seen, call);
  return { ...seen, result };
}

function note(seen: Seen): void {
  Object.assign(watching.getStore() ?? {}, seen);
}

function nameOf(user: Named | null | undefined, id: string): string {
  return user?.email || user?.name || id;
}

export function stampToken(sessionToken: string, stamp: string): string {
  return stamp ? `${sessionToken}.ecp-${stamp}` : sessionToken;
}

export function gate(config: NextAuthConfig, store: Store): NextAuthConfig {
  return config.adapter && usesDatabase(config)
    ? { ...config, adapter: gateAdapter(config.adapter, store) }
    : gateTokens(config, store);
}

/** The stamp is the end of the session's token, so the app's tables need no new column. */
function gateAdapter(adapter: Adapter, store: Store): Adapter {
  return {
    ...adapter,
    async createSession(session) {
      const { userId } = session;
      const id = String(userId);
      const { key, stamp } = await status(store, id);
      if (key) {
        const username = nameOf(await adapter.getUser?.(userId), id);
        note({ pending: { id, userId, stamp, username } });
        // Nothing is stored, and the cookie that Auth.js makes of this is one that has expired.
        return { ...session, sessionToken: "", expires: new Date(0) };
      }
      note({ isAdmitted: true });
      const sessionToken = stampToken(session.sessionToken, stamp);
      return adapter.createSession!({ ...session, sessionToken });
    },

    async getSessionAndUser(sessionToken) {
      const found = await adapter.getSessionAndUser!(sessionToken);
      if (!found) return null;
      const id = String(found.user.id);
      const [, stamp = ""] = /\.ecp-(\w+)$/.exec(sessionToken) ?? [];
      if (stamp !== (await status(store, id)).stamp) return null;
      note({ signedIn: { id, userId: found.user.id, stamp, username: nameOf(found.user, id) } });
      return found;
    },
  };
}

function gateTokens(config: NextAuthConfig, store: Store): NextAuthConfig {
  const ownCallback = config.callbacks?.jwt ?? (({ token }: { token: JWT }) => token);
  return {
    ...config,
    jwt: {
      ...config.jwt,
      // Auth.js also reads the cookie without the callback, to link an account to its user.
      async decode(parameters) {
        const token = await (config.jwt?.decode ?? decode)(parameters);
        if (!token) return null;
        // A session from before the wrapper has no claim. If a key signed for it, it is over.
        if (!token.ecp && token.keyFingerprint) return {};
        const { id, stamp } = (token.ecp as Claim | undefined) ?? { id: token.sub, stamp: "" };
        if (!id || stamp !== (await status(store, id)).stamp) return {};
        note({ signedIn: { id, stamp, username: nameOf(token, id), token } });
        return { ...token, ecp: { id, stamp } };
      },
    },
    callbacks: {
      ...config.callbacks,
      async jwt(parameters) {
        const { user, token: given } = parameters;
        if (!user) {
          // The claim is put back, since an app may copy into the token what a client sent.
          const { ecp } = given;
          const token = ecp ? await ownCallback(parameters) : null;
          return token && { ...token, ecp };
        }
        const id = given.sub;
        if (!id) throw new Error("ecp-factor needs an id on the user who signs in.");
        const { key, stamp } = await status(store, id);
        const token = await ownCallback(parameters);
        if (!token) return null;
        // Someone who is signed in may link another provider.
        const present = watching.getStore()?.signedIn;
        if (key && (present?.id !== id || present.stamp !== stamp)) {
          note({ pending: { id, stamp, username: nameOf(token, id), token } });
          return null;
        }
        note({ isAdmitted: true });
        return { ...token, ecp: { id, stamp } };
      },
    },
  };
}
