import "server-only";
import type { NextRequest } from "next/server";
import { withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { refreshTrustSometimes } from "../keys/trust";
import { sweepSometimes } from "../storage/cleanup";
import { readerOf, refusalResponse, toRefusal } from "./refusal";
import { readContext, requireSameOrigin, type RequestContext } from "./request-context";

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

/** For a GET that uses something up, which neither another site nor a prefetch may do. */
export function requireDeliberateRequest({ headers }: Request): void {
  const site = headers.get("sec-fetch-site");
  if (site === "cross-site" || site === "same-site") throw new ECPAuthError("cross_origin");
  const hints = ["sec-purpose", "purpose", "x-purpose", "x-moz", "next-router-prefetch"];
  if (hints.some((name) => headers.has(name))) {
    throw new ECPAuthError("invalid_request", phrase("reasons.noPrefetch"));
  }
}
