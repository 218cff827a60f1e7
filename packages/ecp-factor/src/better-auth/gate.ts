// The rule: a key holder's new session must bring their present stamp. Only the key's own routes
// and a session that the key signed for have it. Any other is made already expired.
import type { GenericEndpointContext, Session } from "better-auth";
import { APIError } from "better-auth/api";
import { deleteSessionCookie } from "better-auth/cookies";
import { addSeconds } from "@/lib/protocol/time";
import { status } from "../server/life-cycle";
import { storeOf, type Adapters } from "./store";
import { giveTicket } from "./ticket";

export type Stamped = Session & { ecpStamp?: string | null; impersonatedBy?: string | null };
type Gate = (
  session: Stamped,
  request: GenericEndpointContext | null,
) => Promise<{ data: Partial<Stamped> }>;

/** A request as a hook sees it, once its route has answered. */
type Answered = GenericEndpointContext & {
  context: { responseHeaders?: Headers; returned?: unknown };
};

const PENDING = "pending";

export function stampIn(session: Stamped): string {
  return session.ecpStamp ?? "";
}

export function gateSession(adapters: Adapters): Gate {
  return async (session, request) => {
    const { key, stamp } = await status(
      storeOf(request?.context ?? adapters),
      String(session.userId),
    );
    const counts = (it?: Stamped): boolean => it?.ecpStamp === stamp;
    if (!key || counts(session) || (request && counts(await presentSession(request)))) {
      return { data: { ecpStamp: stamp } };
    }
    if (session.impersonatedBy) {
      throw new APIError("FORBIDDEN", { message: "A user who has a key cannot be impersonated." });
    }
    // A refusal here would fail the whole sign-in, and leave nothing to go on from.
    return { data: { ecpStamp: PENDING, expiresAt: addSeconds(new Date(), -3600) } };
  };
}

/** A change of password has deleted its session by now, and a mailed code never looks for one. */
async function presentSession(request: GenericEndpointContext): Promise<Stamped | undefined> {
  const { session, authCookies, secret, internalAdapter } = request.context;
  if (session) return session.session;
  const token = await request.getSignedCookie(authCookies.sessionToken.name, secret);
  const found = token ? (await internalAdapter.findSession(token))?.session : undefined;
  return found && found.expiresAt > new Date() ? found : undefined;
}

/** After any route that gave out a session: takes back one that does not count. */
export async function askForKey(request: Answered, page: string): Promise<unknown> {
  const { context } = request;
  if (!context.newSession) return undefined;
  const { session, user } = context.newSession;
  // The stamp is read again, since a reset or an enrolment may have come between.
  const { stamp } = await status(storeOf(context), String(user.id));
  if (stampIn(session) === stamp) return undefined;

  deleteSessionCookie(request, true);
  // The bearer plugin's copy of the token, which a client would take for a sign-in.
  context.responseHeaders?.delete("set-auth-token");
  await context.internalAdapter.deleteSession(session.token);
  context.setNewSession(null);
  if (stampIn(session) !== PENDING) throw new APIError("UNAUTHORIZED");

  const location = context.responseHeaders?.get("location");
  await giveTicket(request, { id: user.id, stamp, next: location ?? undefined });
  // A sign-in by `fetch` may name its next address too, and does not redirect.
  if (location && context.returned instanceof Error) throw request.redirect(page);
  context.responseHeaders?.delete("location");
  return request.json({ keyRequired: true, keyPage: page });
}
