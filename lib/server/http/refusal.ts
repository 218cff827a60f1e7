import { unstable_rethrow as rethrowNavigation } from "next/navigation";
import type { Instrumentation } from "next";
import { AppError, ECPAuthError, ThrottledError, type ErrorCode } from "@/lib/protocol/errors";
import { chooseLanguage } from "@/lib/protocol/languages";
import { loadTranslator, type Translator } from "@/lib/protocol/phrase";
import { inBackground } from "../background";
import type { Context } from "../context";
import { log, logError, withoutMessage } from "../log";
import { isDatabaseOutage } from "../storage/database-failure";
import { CrossOriginError } from "./request-context";

// Refusals that matter to security and belong to no account. An account's own are in events.ts.
const LOGGED: ReadonlySet<ErrorCode> = new Set([
  "cron_secret_required",
  "cross_origin",
  "forbidden",
  "fresh_proof_required",
  "identity_required",
  "invitation_invalid",
  "invalid_signature",
  "nonce_expired",
  "nonce_not_found",
  "passkey_required",
  "recovery_failed",
  "reset_link_invalid",
  "revocation_unavailable",
  "shut_out",
  "too_many_attempts",
  "too_many_requests",
]);

/** Turns whatever was thrown into what the client may be told, and logs it. */
export function toRefusal(error: unknown, context?: Context, place?: Place): ECPAuthError {
  if (error instanceof ECPAuthError) {
    const { code } = error;
    const details = error instanceof CrossOriginError && error.details;
    if (LOGGED.has(code)) log("warn", "refused", { code, address: context?.address, ...details });
    return error;
  }
  rethrowNavigation(error);
  const code = isDatabaseOutage(error) ? "service_unavailable" : "internal_error";
  logError(code, error, place?.showsMessage);
  if (place) tellErrorHook(error, place);
  return new ECPAuthError(code);
}

/** Nothing for English, in which every refusal already is. */
export async function readerOf(headers: Headers): Promise<Translator | undefined> {
  const language = chooseLanguage(headers);
  return language === "en" ? undefined : loadTranslator(language);
}

export function refusalResponse(
  refusal: ECPAuthError,
  extra?: { url: string },
  t?: Translator,
): Response {
  const headers = new Headers({ "Cache-Control": "no-store" });
  if (refusal instanceof ThrottledError) headers.set("Retry-After", `${refusal.retryAfterSeconds}`);
  // The rest of an oversized body is never read, so its connection cannot serve again.
  if (refusal.code === "request_too_large") headers.set("Connection", "close");
  const { fieldErrors, ...said } = refusal.translated(t);
  const body = { ...said, ...(refusal instanceof AppError && { fieldErrors }), ...extra };
  return Response.json(body, { status: refusal.status, headers });
}

/** Where an unexpected error arose. */
export interface Place {
  path: string;
  method: string;
  headers: Headers;
  routeType: "route" | "action";
  /** False in the sign-in's own code, where a message could quote a secret. */
  showsMessage: boolean;
}

const PRIVATE_HEADERS = ["cookie", "authorization", "proxy-authorization"];

/** A guard answers whatever is thrown, so Next.js never learns of it. This tells the hook instead. */
export function tellErrorHook(error: unknown, place: Place): void {
  const { path, method, routeType, showsMessage } = place;
  const headers = Object.fromEntries(
    Array.from(place.headers).filter(([name]) => !PRIVATE_HEADERS.includes(name)),
  );
  inBackground("request_error_hook", async () => {
    const hooks: { register?: unknown; onRequestError?: Instrumentation.onRequestError } =
      await import("@/instrumentation");
    await hooks.onRequestError?.(
      showsMessage ? error : withoutMessage(error),
      { path, method, headers },
      {
        routerKind: "App Router",
        routePath: path.replace(/\?.*/, ""),
        routeType,
        revalidateReason: undefined,
      },
    );
  });
}
