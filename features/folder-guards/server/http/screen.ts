import type { NextRequest } from "next/server";
import { appOptions, handlerLimitBytes } from "@/lib/protocol/app-options";
import { ECPAuthError, type ErrorCode } from "@/lib/protocol/errors";
import { MAX_BODY_BYTES } from "@/lib/protocol/limits";
import type { Route } from "../../protocol/routes";
import { findDenial } from "@/lib/server/sign-in/access";
import { findSession, type Session } from "@/lib/server/sign-in/sessions";
import { readBody, readForm, readJson } from "@/lib/server/http/body";
import { requireSameOrigin, type RequestContext } from "@/lib/server/http/request-context";
import { findOwnTokens, onlyToken } from "@/lib/server/http/session-cookie";

/**
 * Refuses a stranger on a protected route, and with its cause what Next.js would answer with a 500.
 * It gives the sign-in, if it had to read it.
 */
export async function screen(
  request: NextRequest,
  route: Route | undefined,
  context: RequestContext,
): Promise<Session | null> {
  // An address with no route is a rewrite, or a 404, whose page could still be sent an action.
  const type = request.headers.get("content-type") ?? "";
  const isPage =
    route?.isPage ?? (request.headers.has("next-action") || type.includes("multipart"));
  const isAction = isPage && request.method === "POST";
  // A public handler, such as a webhook, decides for itself who may call it.
  if (isPage || route?.isProtected) requireSameOrigin(request, context);

  const token = onlyToken(await findOwnTokens(request.headers.get("cookie"), context));
  const isAsked = route?.isProtected || (isAction && appOptions.uploadLimitBytes > MAX_BODY_BYTES);
  const session = isAsked && token ? await findSession(token, context) : null;
  if (route?.isProtected && !session) throw new ECPAuthError("signed_out");

  if (isAction) {
    const limitBytes = session ? appOptions.uploadLimitBytes : MAX_BODY_BYTES;
    await (type.includes("form") ? readForm : readJson)(request.clone(), limitBytes);
  } else if (!isPage) {
    await readBody(request, handlerLimitBytes(appOptions));
  }
  return session;
}

/** Why the guards over a route would refuse this sign-in, if they would. */
export function findRouteDenial(session: Session, route?: Route): ErrorCode | undefined {
  return route?.needs?.map((needs) => findDenial(session, needs)).find(Boolean) ?? undefined;
}
