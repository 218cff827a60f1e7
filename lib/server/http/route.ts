import { createHash, timingSafeEqual } from "node:crypto";
import type { NextRequest } from "next/server";
import type { z } from "zod";
import { withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { parse } from "@/lib/protocol/schemas";
import { refreshTrustSometimes } from "../keys/trust";
import { settings } from "../settings";
import type { OpenedSession } from "../sign-in/open-session";
import { sweepSometimes } from "../storage/cleanup";
import { readJson } from "./body";
import { readerOf, refusalResponse, toRefusal } from "./refusal";
import { readContext, requireSameOrigin, type RequestContext } from "./request-context";
import { setSessionCookie } from "./session-cookie";

export { requireDeliberateRequest } from "../sign-in/challenge-rules";

export type RouteHandler<Segment> = (request: NextRequest, segment: Segment) => Promise<Response>;

const SIGN_IN_ROUTES = /^\/(ecp\/|api\/auth\/|api\/(me|health|cron\/cleanup)\/?$)/;

/** Wraps a route handler: refuses changes from other origins, and answers whatever is thrown. */
export function publicRoute<Segment = unknown>(
  handler: (request: NextRequest, context: RequestContext, segment: Segment) => Promise<Response>,
): RouteHandler<Segment> {
  return async (request, segment) => {
    let context: RequestContext | undefined;
    try {
      context = readContext(request.headers);
      requireSameOrigin(request, context);
      if (request.method === "POST") sweepSometimes(context.now);
      refreshTrustSometimes(context.now);
      return uncachedByDefault(await handler(request, context, segment));
    } catch (error) {
      const { method, headers, nextUrl } = request;
      const path = withoutBasePath(nextUrl.pathname);
      // `request.json()` quotes the body in its SyntaxError.
      const showsMessage = !SIGN_IN_ROUTES.test(path) && !(error instanceof SyntaxError);
      const place = { path, method, headers, routeType: "route", showsMessage } as const;
      return refusalResponse(toRefusal(error, context, place), undefined, await readerOf(headers));
    }
  };
}

function uncachedByDefault(response: Response): Response {
  if (response.headers.has("Cache-Control")) return response;
  try {
    response.headers.set("Cache-Control", "no-store");
    return response;
  } catch {
    // `fetch` and `Response.redirect` give headers that cannot be changed.
    return uncachedByDefault(new Response(response.body, response));
  }
}

type Answer<Input, Value> = (input: Input, context: RequestContext) => Promise<Value>;

/** A public route that takes JSON and gives JSON. */
export function jsonRoute<Schema extends z.ZodType>(
  schema: Schema,
  answer: Answer<z.output<Schema>, object>,
): RouteHandler<unknown> {
  return publicRoute(async (request, context) =>
    Response.json(await answer(parse(schema, await readJson(request)), context)),
  );
}

/** A way in that does not pass through Auth.js. It sets the cookie, and gives the user. */
export function signInRoute(
  signIn: Answer<unknown, OpenedSession & { recoveryCodes?: string[] }>,
  status = 200,
): RouteHandler<unknown> {
  return publicRoute(async (request, context) => {
    const { user, token, recoveryCodes } = await signIn(await readJson(request), context);
    await setSessionCookie(token, context);
    return Response.json({ ...user, recovery_codes: recoveryCodes }, { status });
  });
}

export const PEM_TYPE = "application/x-pem-file";

/** `fileName` goes into a header as it is, so it never holds a user's text. */
export function attachment(body: BodyInit, fileName: string, type: string): Response {
  return new Response(body, {
    headers: { "Content-Type": type, "Content-Disposition": `attachment; filename="${fileName}"` },
  });
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Vercel's scheduler sends `Authorization: Bearer $CRON_SECRET`. Without that setting nobody passes. */
export function requireCronSecret({ headers }: Request): void {
  const secret = settings().CRON_SECRET;
  const sent = headers.get("authorization") ?? "";
  if (!secret || !timingSafeEqual(digest(sent), digest(`Bearer ${secret}`))) {
    throw new ECPAuthError("cron_secret_required");
  }
}
