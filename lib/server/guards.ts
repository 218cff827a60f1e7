import "server-only";
import type { Route } from "next";
import { io } from "next/cache";
import { headers } from "next/headers";
import { forbidden, redirect } from "next/navigation";
import type { NextRequest } from "next/server";
import { cache } from "react";
import type { z } from "zod";
import type { ActionResult, GuardedAction } from "@/lib/protocol/action-result";
import { withBasePath } from "@/lib/protocol/base-path";
import { AppError, ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { PATH_HEADER, withReturn } from "@/lib/protocol/return-path";
import { parse } from "@/lib/protocol/schemas";
import { readActionInput, refusedAction, typedValues } from "./http/action-input";
import { readerOf, toRefusal } from "./http/refusal";
import { readContext, type RequestContext } from "./http/request-context";
import { publicRoute, type RouteHandler } from "./http/route";
import * as cookie from "./http/session-cookie";
import { refreshTrustSometimes } from "./keys/trust";
import { log, logError } from "./log";
import * as access from "./sign-in/access";
import type { AccessOptions, GuardOptions, RoleOption } from "./sign-in/access";
import { renewToken, type Session } from "./sign-in/sessions";
import { sweepSometimes } from "./storage/cleanup";
import { isDatabaseOutage } from "./storage/database-failure";

export type RequestSession = Session<RequestContext>;

export type { AccessOptions, RoleOption };

/** For a page that anyone may see: the sign-in, or null. */
export const currentSession = cache(async (): Promise<RequestSession | null> => {
  const request = await headers();
  // A static page has no headers at all.
  if (!request.has("cookie")) return null;
  // With `cacheComponents`, this keeps a sign-in out of what is prefetched.
  await io();
  const context = readContext(request);
  try {
    return await loadSession(context);
  } catch (error) {
    if (hasCode(error, "other_account")) return null;
    if (!isDatabaseOutage(error)) throw error;
    logError("service_unavailable", error);
    return redirectAndReturn("/unavailable");
  }
});

/** Protects a page or a layout, and nothing beneath it. Await it before anything else. */
export async function requireSession(options: AccessOptions = {}): Promise<RequestSession> {
  const session = (await currentSession()) ?? (await redirectAndReturn("/login"));
  const code = access.findDenial(session, options);
  if (!code) return session;
  log("warn", "refused", { code, address: session.context.address });
  return forbidden();
}

/** Protects a route handler. */
export function protectedRoute<Segment = unknown>(
  handler: (request: NextRequest, session: RequestSession, segment: Segment) => Promise<Response>,
  options: GuardOptions & { signedOutStatus?: 401 | 403 } = {},
): RouteHandler<Segment> {
  return publicRoute(async (request, context, segment) => {
    const session = await loadSession(context);
    const status = options.signedOutStatus;
    if (!session) throw new AppError("signed_out", phrase("refusals.signed_out"), { status });
    access.checkAccess(session, options);
    return handler(request, session, segment);
  });
}

/** Protects a server action, and parses its input. */
export function protectedAction<Schema extends z.ZodType, Value>(
  schema: Schema,
  handler: (input: z.output<Schema>, session: RequestSession) => Promise<Value>,
  options: GuardOptions & {
    /** Keeps an unexpected error's message out of the log, since it could quote the input. */
    secret?: boolean;
    /**
     * For what a copied cookie or a phished file must not do. It needs fresh proof, by passkey if
     * the account has one, and `password` in the input: extend the schema `confirmed`.
     */
    sensitive?: boolean;
    /** For a remedy against theft: afterwards, copies of this sign-in's cookie are dead. */
    renewsToken?: boolean;
    /** Refuses what it can of the input, before the user is asked for a factor. It changes nothing. */
    check?: (input: z.output<Schema>, session: RequestSession) => unknown;
  } = {},
): GuardedAction<z.input<Schema>, Value> {
  async function action(...args: unknown[]): Promise<ActionResult<Value>> {
    const request = await headers();
    let context: RequestContext | undefined;
    let showsMessage = false;
    try {
      context = readContext(request);
      const session = await loadSession(context);
      if (!session) throw new ECPAuthError("signed_out");
      const readInput = (): z.output<Schema> => parse(schema, readActionInput(schema, args));
      if (options.check) {
        access.checkAccess(session, { ...options, fresh: false });
        await options.check(readInput(), session);
      }
      access.checkAccess(session, options);
      if (options.sensitive) await access.checkSensitiveAccess(session);
      sweepSometimes(context.now);
      showsMessage = !options.secret && !options.sensitive;
      const input = readInput();
      if (options.sensitive) await access.requirePasswordIn(input, session);
      // First, since a failure after the change would hide its result from the user.
      if (options.renewsToken) await renewCookie(session);
      return { ok: true, value: await handler(input, session) };
    } catch (error) {
      const path = request.get(PATH_HEADER) ?? "";
      const place = { path, method: "POST", headers: request, showsMessage };
      const form = args.at(-1);
      const refusal = toRefusal(error, context, { ...place, routeType: "action" });
      if (form instanceof FormData && isSentWithoutScript(request)) leaveForm(refusal, path);
      return refusedAction(
        refusal,
        form instanceof FormData ? typedValues(form) : undefined,
        await readerOf(request),
      );
    }
  }
  return action as unknown as GuardedAction<z.input<Schema>, Value>;
}

async function loadSession(context: RequestContext): Promise<RequestSession | null> {
  refreshTrustSometimes(context.now);
  const session = await cookie.findBrowserSession(context);
  cookie.checkPageAccount(session);
  return session;
}

async function renewCookie(session: RequestSession): Promise<void> {
  const token = await renewToken(session, (await cookie.readSessionToken(session.context)) ?? "");
  if (!token) throw new ECPAuthError("signed_out");
  await cookie.setSessionCookie(token, session.context);
}

async function redirectAndReturn(page: "/login" | "/unavailable"): Promise<never> {
  redirect(withReturn(page, (await headers()).get(PATH_HEADER)) as Route);
}

function isSentWithoutScript(request: Headers): boolean {
  const isForm = request.get("content-type")?.startsWith("multipart/form-data") ?? false;
  return isForm && request.has(PATH_HEADER) && !request.has("next-action");
}

/**
 * The page's own guard would answer with a 307, on which a browser sends the form again. Next.js
 * leaves the base path out of this redirect.
 */
function leaveForm({ code }: ECPAuthError, path: string): void {
  if (code === "signed_out") redirect(withBasePath(withReturn("/login", path)) as Route);
  if (code === "service_unavailable")
    redirect(withBasePath(withReturn("/unavailable", path)) as Route);
}
