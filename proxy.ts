import type { NextRequest } from "next/server";
import { proxyFeatures } from "@/features/proxy";
import type { Handler } from "@/lib/config/addresses";
import { isStaticPage } from "@/lib/protocol/app-options";
import { limitBody, looksLikeAction, refuseRequest } from "@/lib/server/http/limit-body";
import { askApp } from "@/lib/server/http/own-answer";
import { decodePath, passOn, pathOf } from "@/lib/server/http/pass-on";
import { toRefusal } from "@/lib/server/http/refusal";
import { readContext, type RequestContext } from "@/lib/server/http/request-context";

/** Runs the app's hook, limits the body and gives the policy. Who gets in is for each file's guard. */
export async function proxy(request: NextRequest): Promise<Response> {
  const { folderGuards } = proxyFeatures;
  const handlers = await listHandlers();
  let context: RequestContext | undefined;
  try {
    context = readContext(request.headers);
    const onward = await askApp(request);
    if (onward instanceof Response) return onward;
    const screened = await folderGuards?.answer(request, onward, context);
    if (screened) return screened;

    const path = pathOf(onward);
    const decoded = decodePath(path);
    const handler = handlers.find(({ pattern }) => new RegExp(pattern, "s").test(decoded));
    // A rewrite can lead anywhere, so then only the request tells whether it is for a page.
    const mayLeadElsewhere = Boolean(process.env.APP_HAS_REWRITES) || onward.url !== request.url;
    await limitBody(request, !handler && (!mayLeadElsewhere || looksLikeAction(request)), context);

    const policy = { isStatic: isStaticPage(path), isFromConfig: handler?.usesNonce === false };
    return passOn(request, onward, context.origin, policy);
  } catch (error) {
    const refusal = toRefusal(error, context);
    return (await folderGuards?.refuseAction(request, refusal)) ?? refuseRequest(request, refusal);
  }
}

const builtHandlers = JSON.parse(process.env.APP_HANDLERS ?? "[]") as Handler[];

async function listHandlers(): Promise<Handler[]> {
  if (process.env.NODE_ENV === "development")
    return (await import("@/lib/server/http/check-in-development")).checkAnew();
  return builtHandlers;
}

// Handlers under /api and /ecp check their own requests, once Next.js can decode the path.
export const config = {
  matcher: ["/", "/((?!api/.|ecp/.|_next/static/).*)", "/(api|ecp)/(.*%.*)"],
};
