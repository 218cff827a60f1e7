import { NextResponse, type NextRequest } from "next/server";
import { isStaticPage } from "@/lib/protocol/app-options";
import { withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import { findRoute, type Route } from "@/lib/protocol/routes";
import { appRoutes } from "@/lib/server/http/app-routes";
import { contentSecurityPolicy } from "@/lib/server/http/policy";
import { readerOf, refusalResponse, toRefusal } from "@/lib/server/http/refusal";
import { readContext, type RequestContext } from "@/lib/server/http/request-context";
import { screen } from "@/lib/server/http/screen";
import { turnAway } from "@/lib/server/http/turn-away";

/** Screens each request, in case its page has forgotten the guard, and gives it its policy. */
export async function proxy(request: NextRequest): Promise<Response> {
  const url = new URL(request.url);
  url.searchParams.delete("_rsc");
  const path = withoutBasePath(url.pathname);
  const routes = await appRoutes();

  let route: Route | undefined;
  let context: RequestContext | undefined;
  try {
    context = readContext(request.headers);
    route = findRoute(routes, requireDecodable(path));
    await screen(request, route, context);
  } catch (error) {
    const refusal = toRefusal(error, context);
    if (route?.isPage === false)
      return refusalResponse(refusal, undefined, await readerOf(request.headers));
    return turnAway(request, refusal, path + url.search);
  }

  const nonce = isStaticPage(path) && !route?.isProtected ? null : crypto.randomUUID();
  const policy = contentSecurityPolicy(nonce);

  // Next.js reads the nonce from the request's copy of the policy, and puts it on its scripts.
  const headers = new Headers(request.headers);
  headers.set("Content-Security-Policy", policy);
  headers.set("x-nonce", nonce ?? "");
  headers.set(PATH_HEADER, path + url.search);
  // Next.js compares a server action's Origin with this, and knows nothing of AUTH_URL.
  headers.set("x-forwarded-host", new URL(context.origin).host);

  const response = NextResponse.next({ request: { headers } });
  response.headers.set("Content-Security-Policy", policy);
  // With another value than the strict pages, its scripts cannot reach into a window of theirs.
  if (!nonce) response.headers.set("Cross-Origin-Opener-Policy", "same-origin-allow-popups");
  return response;
}

function requireDecodable(path: string): string {
  try {
    decodeURIComponent(path);
    return path;
  } catch {
    throw new ECPAuthError("invalid_request", phrase("reasons.badAddress"));
  }
}

// Handlers under /api and /ecp check their own requests, once Next.js can decode the path.
export const config = {
  matcher: ["/", "/((?!api/.|ecp/.|_next/static/).*)", "/(api|ecp)/(.*%.*)"],
};
