import { cookies } from "next/headers";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isStated } from "@/lib/protocol/page-account";
import { settings } from "../settings";
import { endSessionByToken, findSession, type Session } from "../sign-in/sessions";
import type { RequestContext } from "./request-context";

interface SessionCookie {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean };
}

/** Auth.js's own name and attributes. Its configuration takes them from here. */
export function sessionCookie({ origin }: RequestContext): SessionCookie {
  const secure = origin.startsWith("https:");
  return {
    name: `${secure ? "__Secure-" : ""}authjs.session-token`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  };
}

export async function readSessionToken(context: RequestContext): Promise<string | undefined> {
  return (await cookies()).get(sessionCookie(context).name)?.value;
}

/** A new sign-in takes the place of the one that this browser had. */
export async function endEarlierSession(context: RequestContext): Promise<void> {
  const token = await readSessionToken(context);
  // The new one is stored by now, so an outage here must not hide it from its owner.
  if (token) await endSessionByToken(token, context).catch(() => undefined);
}

/** For the ways in that do not pass through Auth.js: registration, recovery, fresh proof. */
export async function setSessionCookie(token: string, context: RequestContext): Promise<void> {
  const { name, options } = sessionCookie(context);
  await endEarlierSession(context);
  (await cookies()).set(name, token, { ...options, maxAge: settings().ECP_SESSION_MAX_SECONDS });
}

/** The sign-in of the request's cookie, whichever account its page showed. */
export async function findBrowserSession(
  context: RequestContext,
): Promise<Session<RequestContext> | null> {
  const token = await readSessionToken(context);
  return token ? findSession(token, context) : null;
}

/** A request that states an account acts for that one or for none. */
export function checkPageAccount(session: Session<RequestContext> | null): void {
  const statement = session?.context.pageAccount;
  if (!session || statement === undefined) return;
  if (!isStated(statement, session.user)) throw new ECPAuthError("other_account");
}
