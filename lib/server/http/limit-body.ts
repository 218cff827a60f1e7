// Refuses, with its cause, a body that Next.js would answer with a 500.
import type { NextRequest } from "next/server";
import { errorText } from "@/lib/protocol/action-result";
import { appOptions, handlerLimitBytes } from "@/lib/protocol/app-options";
import { ECPAuthError } from "@/lib/protocol/errors";
import { MAX_BODY_BYTES } from "@/lib/protocol/limits";
import { findSession } from "../sign-in/sessions";
import { readBody, readForm, readJson } from "./body";
import { readerOf, refusalResponse } from "./refusal";
import { requireSameOrigin, type RequestContext } from "./request-context";
import { findOwnTokens, onlyToken } from "./session-cookie";

export const REACT_TYPE = "text/x-component";

/** Whether it comes as a server action does: from Next.js's script, or as React's form. */
export function looksLikeAction({ headers }: Request): boolean {
  const isForm = headers.get("content-type")?.includes("multipart") ?? false;
  return isForm || headers.has("next-action") || headers.get("accept") === REACT_TYPE;
}

export async function limitBody(
  request: NextRequest,
  isPage: boolean,
  context: RequestContext,
): Promise<void> {
  // A handler, such as a webhook, decides for itself who may call it.
  if (!isPage) return void (await readBody(request, handlerLimitBytes(appOptions)));
  requireSameOrigin(request, context);
  if (request.method !== "POST") return;
  if (!looksLikeAction(request)) return void (await readBody(request));
  const isForm = request.headers.get("content-type")?.includes("form");
  await (isForm ? readForm : readJson)(request.clone(), await findLimitBytes(request, context));
}

/** Only an upload makes the proxy read a session: a stranger gets the small limit. */
async function findLimitBytes(request: NextRequest, context: RequestContext): Promise<number> {
  const { uploadLimitBytes } = appOptions;
  const statedBytes = Number(request.headers.get("content-length") ?? Infinity);
  if (uploadLimitBytes === MAX_BODY_BYTES || statedBytes <= MAX_BODY_BYTES) return MAX_BODY_BYTES;

  const token = onlyToken(await findOwnTokens(request.headers.get("cookie"), context));
  if (token && (await findSession(token, context))) return uploadLimitBytes;
  // The page showed an account, so it is the sign-in that has ended.
  if (context.pageAccount !== undefined) throw new ECPAuthError("signed_out");
  return MAX_BODY_BYTES;
}

/** An action's caller gets an error, since it could take any result for a success. */
export async function refuseRequest(request: Request, refusal: ECPAuthError): Promise<Response> {
  const t = await readerOf(request.headers);
  if (request.headers.get("accept") !== REACT_TYPE) return refusalResponse(refusal, undefined, t);
  const headers = { "Content-Type": "text/plain", "Cache-Control": "no-store" };
  return new Response(errorText(refusal.translated(t)), { status: refusal.status, headers });
}
