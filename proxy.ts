import { NextResponse, type NextRequest } from "next/server";
import { isStaticPage } from "@/lib/protocol/app-options";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { contentSecurityPolicy } from "@/lib/protocol/policy";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import type { Route } from "@/lib/protocol/routes";
import { currentApp } from "@/lib/server/http/app-routes";
import { askApp, type Onward } from "@/lib/server/http/own-answer";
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
  const app = await currentApp();
  let route: Route | undefined;
  let context: RequestContext | undefined;
  try {
    context = readContext(request.headers);
    const onward = await askApp(request);
    if (onward instanceof Response) return onward;
    route = resolveRoute(app, onward, pathOf(onward));
    const session = await screen(request, route, context);
    const denial = session && findRouteDenial(session, route);
    if (!denial) return serve(request, onward, context.origin, route);

    const isOpen = (page: string): boolean =>
      !findRouteDenial(session, resolveRoute(app, onward, page));
    const page = route?.isPage && request.method !== "POST" && REFUSAL_PAGES.find(isOpen);
    if (!page) throw new ECPAuthError(denial);
    log("warn", "refused", { code: denial, address: context.address });
    const { href } = new URL(withBasePath(page) + request.nextUrl.search, request.url);
    return serve(request, { ...onward, url: href }, context.origin, route);
  } catch (error) {
    const refusal = toRefusal(error, context);
    if (route?.isPage !== false) return turnAway(request, refusal, addressOf(request));
    return refusalResponse(refusal, undefined, await readerOf(request.headers));
  }
}

function serve(request: Request, onward: Onward, origin: string, route?: Route): Response {
  const nonce = isStaticPage(pathOf(onward)) && !route?.isProtected ? null : crypto.randomUUID();
  const policy = contentSecurityPolicy(nonce);

  // Next.js reads the nonce from the request's copy of the policy, and puts it on its scripts.
  const { url, headers, answerHeaders } = onward;
  headers.set("Content-Security-Policy", policy);
  headers.set("x-nonce", nonce ?? "");
  headers.set(PATH_HEADER, addressOf(request));
  // Next.js compares a server action's Origin with this, and knows nothing of AUTH_URL.
  headers.set("x-forwarded-host", new URL(origin).host);

  const init = { request: { headers }, headers: answerHeaders };
  const response = url === request.url ? NextResponse.next(init) : NextResponse.rewrite(url, init);
  // A shared cache would hand it to anyone.
  if (route?.isProtected && route.isCached)
    response.headers.set("Cache-Control", "private, no-store");
  // A file or a handler has its policy from next.config.ts, where the app can change it.
  if (route?.isPage !== false || route.usesNonce)
    response.headers.set("Content-Security-Policy", policy);
  // With another value than the strict pages, its scripts cannot reach into a window of theirs.
  if (!nonce) response.headers.set("Cross-Origin-Opener-Policy", "same-origin-allow-popups");
  return response;
}

const pathOf = ({ url }: Onward): string => withoutBasePath(new URL(url).pathname);

/** What the browser's address bar shows. */
function addressOf(request: Request): string {
  const url = new URL(request.url);
  url.searchParams.delete("_rsc");
  return withoutBasePath(url.pathname) + url.search;
}

// Handlers under /api and /ecp check their own requests, once Next.js can decode the path.
export const config = {
  matcher: ["/", "/((?!api/.|ecp/.|_next/static/).*)", "/(api|ecp)/(.*%.*)"],
};
