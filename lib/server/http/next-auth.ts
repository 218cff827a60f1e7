import "server-only";
import NextAuth, { CredentialsSignin, type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { withBasePath } from "@/lib/protocol/base-path";
import type { ECPAuthError } from "@/lib/protocol/errors";
import { callbackPath } from "@/lib/protocol/return-path";
import { log } from "../log";
import { settings } from "../settings";
import { authenticate } from "../sign-in/authenticate";
import { findSession } from "../sign-in/sessions";
import { toAuthSession, type AuthSession } from "./auth-session";
import { toRefusal } from "./refusal";
import type { RequestContext } from "./request-context";
import { endBrowserSessions, endEarlierSession, sessionCookie } from "./session-cookie";

declare module "next-auth" {
  interface User {
    sessionToken?: string;
  }
}

/**
 * Auth.js for one request. It answers any failure with a redirect or a cleared cookie, so each
 * one is also handed to `onRefusal`, and the route decides what the client sees.
 */
export function createAuthHandlers(
  context: RequestContext,
  onRefusal: (refusal: ECPAuthError) => void,
): ReturnType<typeof NextAuth>["handlers"] {
  function report(error: unknown): never {
    const refusal = toRefusal(error, context);
    onRefusal(refusal);
    throw Object.assign(new CredentialsSignin(), { code: refusal.code });
  }

  const config: NextAuthConfig = {
    secret: settings().AUTH_SECRET,
    basePath: withBasePath("/api/auth"),
    trustHost: true,
    pages: { signIn: withBasePath("/login"), error: withBasePath("/login") },
    cookies: { sessionToken: sessionCookie(context) },
    session: { strategy: "jwt", maxAge: settings().ECP_SESSION_MAX_SECONDS },

    providers: [
      Credentials({
        credentials: { username: {}, password: {}, nonce_id: {}, signature: {}, passkey: {} },
        async authorize(form) {
          const { user, token } = await authenticate(form, context).catch(report);
          await endEarlierSession(context);
          return { id: user.id, name: user.username, sessionToken: token };
        },
      }),
    ],

    // The cookie is the session's random token and nothing else. Every check reads the row, so
    // claims would have no use, and decrypting them would cost more than the query.
    jwt: {
      encode: ({ token }) => String(token?.sessionToken),
      decode: ({ token }) => ({ sessionToken: token }),
    },

    callbacks: {
      async jwt({ token, user }) {
        if (user) return { sessionToken: user.sessionToken };
        const session = await findSession(String(token.sessionToken), context).catch(report);
        return session && { ...token, session: toAuthSession(session) };
      },
      session: ({ token }) => token.session as AuthSession,
      redirect: ({ url }) => context.origin + withBasePath(callbackPath(url, context.origin)),
    },

    events: {
      signOut: () => endBrowserSessions(context).catch(report),
    },

    // Its own logger prints stacks and request text. A refusal of ours is logged already.
    logger: {
      error(error) {
        if (error instanceof CredentialsSignin) return;
        log("warn", "auth_js_error", { type: "type" in error ? String(error.type) : error.name });
      },
    },
  };
  return NextAuth(config).handlers;
}
