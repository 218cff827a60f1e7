import { unstable_isUnrecognizedActionError, unstable_rethrow } from "next/navigation";
import type { ActionRefusal, ActionResult } from "@/lib/protocol/action-result";
import { withBasePath } from "@/lib/protocol/base-path";
import { AppError, ECPAuthError, unreachable } from "@/lib/protocol/errors";

/** Calls one of this site's routes. Whatever goes wrong becomes an ECPAuthError. */
export async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(withBasePath(path), {
    signal: AbortSignal.timeout(30_000),
    ...init,
  }).catch(unreachable);
  // Every way in or out is a POST.
  if (response.ok && init?.method === "POST") tellOtherTabs();
  if (response.ok) return response;
  // An answer without a code and a sentence came from a proxy in front of a server that is down.
  const { code, error, fieldErrors } = (await response.json().catch(unreachable)) as ActionRefusal;
  if (typeof code !== "string" || typeof error !== "string") unreachable(response.status);
  throw new AppError(code, error, { status: response.status, fieldErrors });
}

export async function getJson<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  return (await request(path, init)).json().catch(unreachable) as Promise<Answer>;
}

export function postJson<Answer>(path: string, body: object, headers = {}): Promise<Answer> {
  return getJson(path, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...headers },
    body: JSON.stringify(body),
  });
}

/** Gives a server action's value, or throws its refusal. */
export async function unwrap<Value>(call: Promise<ActionResult<Value>>): Promise<Value> {
  const result = await call.catch((error: unknown) => {
    // `redirect()` and `notFound()` are for the router to follow.
    unstable_rethrow(error);
    if (unstable_isUnrecognizedActionError(error)) throw new ECPAuthError("page_outdated");
    unreachable(error);
  });
  if (result.ok) return result.value;
  throw new ECPAuthError(result.code, result.error, { fieldErrors: result.fieldErrors });
}

let channel: BroadcastChannel | undefined;

/** One for each document, since a channel does not hear itself. */
export function otherTabs(): BroadcastChannel {
  return (channel ??= new BroadcastChannel("ecp-sign-in"));
}

/** Says that the browser's sign-in may have changed. Each tab asks the server for itself. */
export function tellOtherTabs(): void {
  otherTabs().postMessage(null);
}
