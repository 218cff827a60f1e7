import { NextRequest } from "next/server";
import { z } from "zod";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { REASON_HEADER, reasonOf } from "@/lib/protocol/reason";
import { callbackPath, withReturn } from "@/lib/protocol/return-path";
import { parse, rule } from "@/lib/protocol/schemas";
import { readForm, readJson } from "./body";
import { createAuthHandlers } from "./next-auth";
import { readerOf, refusalResponse } from "./refusal";
import type { RequestContext } from "./request-context";
import { checkPageAccount, findBrowserSession, findOwnTokens } from "./session-cookie";
import { onlyToken, sessionCookie } from "./session-cookie";

const ENDPOINTS =
  /^(GET \/api\/auth\/(csrf|session|providers)|POST \/api\/auth\/(callback\/credentials|session|signout))\/?$/;

const anyFields = z.record(z.string(), z.unknown(), rule(phrase("rules.formOrJson")));

/** Serves `/api/auth/*` through Auth.js. */
export async function serveAuth(request: NextRequest, context: RequestContext): Promise<Response> {
  const path = withoutBasePath(request.nextUrl.pathname);
  const login = context.origin + withBasePath("/login");
  // `useSession({ required: true })` and `signIn()` come here.
  if (request.method === "GET" && /^\/api\/auth\/signin\/?$/.test(path)) {
    const next = callbackPath(request.nextUrl.searchParams.get("callbackUrl"), context.origin);
    return Response.redirect(withReturn(login, next));
  }

  if (context.pageAccount !== undefined && /^\/api\/auth\/signout\/?$/.test(path)) {
    checkPageAccount(await findBrowserSession(context));
  }

  const outcome: { refusal?: ECPAuthError } = {};
  const handlers = createAuthHandlers(context, (refusal) => (outcome.refusal = refusal));
  const response = await handlers.POST(await rebuild(request, path, context));
  if (path.startsWith("/api/auth/session")) leaveSessionCookie(response.headers, context);

  const { refusal } = outcome;
  const reason = refusal && reasonOf(refusal);
  if (reason) response.headers.set(REASON_HEADER, reason);
  // What is no verdict on the credentials gets its status, and not Auth.js's redirect.
  if (!refusal || (refusal.status < 429 && refusal.code !== "invalid_request")) return response;
  // `signIn` from next-auth/react reads the code from this `url`.
  const url = `${login}?error=CredentialsSignin&code=${refusal.code}`;
  return refusalResponse(refusal, { url }, await readerOf(request.headers));
}

/** Auth.js repeats or clears the token that it was sent, which may have been replaced since. */
function leaveSessionCookie(headers: Headers, context: RequestContext): void {
  const { name } = sessionCookie(context);
  const others = headers.getSetCookie().filter((cookie) => !cookie.startsWith(name));
  headers.delete("Set-Cookie");
  for (const cookie of others) headers.append("Set-Cookie", cookie);
}

/**
 * The request as Auth.js should see it: at the public origin, with a bounded body, with only
 * this site's cookies, and without the input that it answers with a 500 (an unknown provider, a malformed `callbackUrl`).
 */
async function rebuild(
  request: NextRequest,
  path: string,
  context: RequestContext,
): Promise<NextRequest> {
  const { method, nextUrl } = request;
  if (!ENDPOINTS.test(`${method} ${path}`)) {
    throw new ECPAuthError("not_found", phrase("reasons.noEndpoint"));
  }
  const url = context.origin + withBasePath(path);
  const headers = new Headers(request.headers);
  const sent = headers.get("cookie");
  const tokens = await findOwnTokens(sent, context);
  // Signing out ends each of them, and Auth.js needs one in order to begin.
  const token = path.includes("signout") ? tokens[0] : onlyToken(tokens);
  const session = token ? [`${sessionCookie(context).name}=${token}`] : [];
  const csrf = (sent ?? "").split(/; */).filter((it) => /^(__Host-)?authjs\.csrf-token=/.test(it));
  headers.set("cookie", [...session, ...csrf].join("; "));
  if (method === "GET") return new NextRequest(url, { headers });

  const isJson = headers.get("content-type")?.includes("application/json");
  const fields = parse(anyFields, await (isJson ? readJson(request) : readForm(request)));
  if (typeof fields.csrfToken !== "string") {
    throw new ECPAuthError("invalid_request", phrase("reasons.noCsrfToken"));
  }
  // Of two apps' CSRF cookies, Auth.js would look only at the first. It still checks this one.
  const own = csrf.filter((it) => it.includes(`=${fields.csrfToken}`));
  headers.set("cookie", [...session, ...own].join("; "));
  const asked = fields.callbackUrl ?? nextUrl.searchParams.get("callbackUrl");
  const callbackUrl = typeof asked === "string" && asked ? asked : "/dashboard";
  headers.set("content-type", "application/json");
  const body = JSON.stringify({ ...fields, callbackUrl });
  return new NextRequest(url, { method, headers, body });
}
