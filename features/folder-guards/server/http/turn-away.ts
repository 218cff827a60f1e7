import type { NextRequest } from "next/server";
import { withBasePath } from "@/lib/protocol/base-path";
import type { ECPAuthError, ErrorCode } from "@/lib/protocol/errors";
import { returnPath, withReturn } from "@/lib/protocol/return-path";
import { refusedAction, typedValues } from "@/lib/server/http/action-input";
import { isGuardedAction } from "./app-routes";
import { readFormEntries } from "@/lib/server/http/body";
import { REACT_TYPE, refuseRequest } from "@/lib/server/http/limit-body";
import { readerOf, refusalResponse } from "@/lib/server/http/refusal";

const PAGES: Partial<Record<ErrorCode, string>> = {
  signed_out: "/login",
  service_unavailable: "/unavailable",
};

/** Answers in a page's place as its guard would: with a redirect, or with an action's result. */
export async function turnAway(
  request: NextRequest,
  refusal: ECPAuthError,
  path: string,
): Promise<Response> {
  const page = PAGES[refusal.code];
  // A form that is refused for want of a role goes back to its page, which says so.
  const isDenied = refusal.status === 403 && refusal.code !== "cross_origin";
  const back = request.method === "POST" && isDenied ? returnPath(path) : undefined;
  const target = page ? withReturn(page, path) : back;
  const action = request.headers.get("next-action");
  const t = await readerOf(request.headers);
  if (!target && request.headers.get("accept") !== REACT_TYPE)
    return refusalResponse(refusal, undefined, t);

  // Any other action's caller would take a result for success, so it gets a redirect or an error.
  if (action && (await isGuardedAction(action)))
    return answerAsGuard(request, refusal, target ? 200 : refusal.status);
  if (!target || (action && back)) return refuseRequest(request, refusal);
  if (action) return new Response(null, { headers: { "x-action-redirect": `${target};push` } });
  // Next.js makes the address relative again. 303 turns a form's POST into a GET.
  const status = request.method === "POST" ? 303 : 307;
  return Response.redirect(new URL(withBasePath(target), request.url), status);
}

/** In React's own format, since for any other answer it drops the page, and the form with it. */
export async function answerAsGuard(
  request: Request,
  refusal: ECPAuthError,
  status: number,
): Promise<Response> {
  // React sends a form's field `title` as `_1_title`.
  const fields = (await readFormEntries(request).catch(() => []))
    .filter(([name]) => /^_?\d+_/.test(name))
    .map(([name, value]) => [name.replace(/^_?\d+_/, ""), value] as const);
  const values = fields.length > 0 ? typedValues(fields) : undefined;
  const result = refusedAction(refusal, values, await readerOf(request.headers));
  // It reads a leading `$` as a reference.
  const json = JSON.stringify(result, (_name, value: unknown) =>
    typeof value === "string" && value.startsWith("$") ? `$${value}` : value,
  );
  const headers = { "Content-Type": REACT_TYPE, "Cache-Control": "no-store" };
  return new Response(`0:{"a":"$@1"}\n1:${json}\n`, { status, headers });
}
