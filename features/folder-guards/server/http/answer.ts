// What proxy.ts does in place of its own steps, while a file leans on its folder's guard.
import type { NextRequest } from "next/server";
import { isStaticPage } from "@/lib/protocol/app-options";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { REACT_TYPE } from "@/lib/server/http/limit-body";
import type { Onward } from "@/lib/server/http/own-answer";
import { addressOf, passOn, pathOf, type ProxySeams } from "@/lib/server/http/pass-on";
import { readerOf, refusalResponse, toRefusal } from "@/lib/server/http/refusal";
import type { RequestContext } from "@/lib/server/http/request-context";
import { log } from "@/lib/server/log";
import type { App } from "../../config/check-app";
import { findRewrittenHandlers, type Route } from "../../protocol/routes";
import { currentApp, isGuardedAction } from "./app-routes";
import { ownRewrites } from "./built-config";
import { resolveRoute } from "./resolve-route";
import { findRouteDenial, screen } from "./screen";
import { answerAsGuard, turnAway } from "./turn-away";

/** The 403 page in the layout of `(protected)`, and for those whom that layout refuses too. */
const REFUSAL_PAGES = ["/ecp-refusal", "/ecp-refusal/plain"];

export const folderGuards: ProxySeams["folderGuards"] = {
  async answer(request, onward, context) {
    const app = await currentApp();
    return isLeanedOn(app) ? answer(app, request, onward, context) : undefined;
  },

  /** A guarded action's caller expects a result, also for a body that is too large to reach it. */
  async refuseAction(request, refusal) {
    const id = request.headers.get("next-action");
    const expectsResult = request.headers.get("accept") === REACT_TYPE && id;
    if (!expectsResult || !(await isGuardedAction(id))) return undefined;
    return answerAsGuard(request, refusal, refusal.code === "signed_out" ? 200 : refusal.status);
  },

  async loadCheck() {
    // Only with the import right under this test does a build leave the module out.
    if (process.env.NODE_ENV === "development")
      return (await import("./app-in-development")).readAppAnew;
    return () => {};
  },
};

function isLeanedOn({ leaning = [], routes, fence }: App): boolean {
  return leaning.length > 0 || findRewrittenHandlers(routes, ownRewrites(fence)).length > 0;
}

async function answer(
  app: App,
  request: NextRequest,
  onward: Onward,
  context: RequestContext,
): Promise<Response> {
  let route: Route | undefined;
  try {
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
  const response = passOn(request, onward, origin, {
    isStatic: isStaticPage(pathOf(onward)) && !route?.isProtected,
    isFromConfig: route?.isPage === false && !route.usesNonce,
  });
  // A shared cache would hand it to anyone.
  if (route?.isProtected && route.isCached)
    response.headers.set("Cache-Control", "private, no-store");
  return response;
}
