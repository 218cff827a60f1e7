import { cookies, headers } from "next/headers";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isStated } from "@/lib/protocol/page-account";
import { settings } from "../settings";
import { endSessionByToken, findSession, keepOwnTokens, type Session } from "../sign-in/sessions";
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

/** Each value that a Cookie header has under this name, in order. */
export function cookieValues(header: string | null, name: string): string[] {
  const pairs = (header ?? "").split(";").map((pair) => pair.trim());
  return pairs
    .filter((pair) => pair.startsWith(`${name}=`))
    .map((pair) => pair.slice(name.length + 1));
}

/**
 * The tokens in a Cookie header that can be this site's. Another app on a parent domain can set a
 * cookie of the same name, and a browser then sends both.
 */
export function findOwnTokens(header: string | null, context: RequestContext): Promise<string[]> {
  return keepOwnTokens(cookieValues(header, sessionCookie(context).name));
}

/** With two sessions, one was planted, and nobody can tell which. */
export function onlyToken(tokens: string[]): string | undefined {
  return tokens.length === 1 ? tokens[0] : undefined;
}

async function readOwnTokens(context: RequestContext): Promise<string[]> {
  const { name } = sessionCookie(context);
  // `cookies()` has only one of each name, but also has what this request has set.
  const latest = (await cookies()).get(name)?.value;
  const sent = cookieValues((await headers()).get("cookie"), name);
  return keepOwnTokens(latest ? [latest, ...sent] : sent);
}

export async function readSessionToken(context: RequestContext): Promise<string | undefined> {
  return onlyToken(await readOwnTokens(context));
}

export async function endBrowserSessions(context: RequestContext): Promise<void> {
  for (const token of await readOwnTokens(context)) await endSessionByToken(token, context);
}

/** A new sign-in takes the place of the one that this browser had. */
export async function endEarlierSession(context: RequestContext): Promise<void> {
  // The new one is stored by now, so an outage here must not hide it from its owner.
  await endBrowserSessions(context).catch(() => undefined);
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
