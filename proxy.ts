import { NextResponse, type NextRequest } from "next/server";
import { isStaticPage } from "@/lib/protocol/app-options";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import type { Route } from "@/lib/protocol/routes";
import { currentApp } from "@/lib/server/http/app-routes";
import { contentSecurityPolicy } from "@/lib/server/http/policy";
import { readerOf, refusalResponse, toRefusal } from "@/lib/server/http/refusal";
import { readContext, type RequestContext } from "@/lib/server/http/request-context";
import { resolveRoute } from "@/lib/server/http/resolve-route";
import { findRouteDenial, screen } from "@/lib/server/http/screen";
import { turnAway } from "@/lib/server/http/turn-away";
import { log } from "@/lib/server/log";

/** The 403 page in the frame of `(protected)`, and for those whom that frame refuses too. */
const REFUSAL_PAGES = ["/ecp-refusal", "/ecp-refusal/plain"];

/** Screens each request, in case its page has forgotten the guard, and gives it its policy. */
export async function proxy(request: NextRequest): Promise<Response> {
  const url = new URL(request.url);
  url.searchParams.delete("_rsc");
  const path = withoutBasePath(url.pathname);
  const app = await currentApp();

  let route: Route | undefined;
  let context: RequestContext | undefined;
  let refusalPage: string | undefined;
  try {
    context = readContext(request.headers);
    route = resolveRoute(app, request, path);
    const session = await screen(request, route, context);
    const denial = session && findRouteDenial(session, route);
    if (denial) {
      const isOpen = (page: string): boolean =>
        !findRouteDenial(session, resolveRoute(app, request, page));
      refusalPage =
        route?.isPage && request.method !== "POST" ? REFUSAL_PAGES.find(isOpen) : undefined;
      if (!refusalPage) throw new ECPAuthError(denial);
      log("warn", "refused", { code: denial, address: context.address });
    }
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

  const response = refusalPage
    ? NextResponse.rewrite(
        new URL(withBasePath(refusalPage) + request.nextUrl.search, request.url),
        { request: { headers } },
      )
    : NextResponse.next({ request: { headers } });
  // A shared cache would hand it to anyone.
  if (route?.isProtected && route.isCached)
    response.headers.set("Cache-Control", "private, no-store");
  response.headers.set("Content-Security-Policy", policy);
  // With another value than the strict pages, its scripts cannot reach into a window of theirs.
  if (!nonce) response.headers.set("Cross-Origin-Opener-Policy", "same-origin-allow-popups");
  return response;
}

// Handlers under /api and /ecp check their own requests, once Next.js can decode the path.
export const config = {
  matcher: ["/", "/((?!api/.|ecp/.|_next/static/).*)", "/(api|ecp)/(.*%.*)"],
};
