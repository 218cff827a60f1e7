import { unstable_isUnrecognizedActionError, unstable_rethrow } from "next/navigation";
import { readErrorText, type ActionRefusal, type ActionResult } from "@/lib/protocol/action-result";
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
  const result = await unlessOutdated(call.catch(explainThrown));
  if (result.ok) return result.value;
  throw new ECPAuthError(result.code, result.error, { fieldErrors: result.fieldErrors });
}

function explainThrown(error: unknown): never {
  // `redirect()` and `notFound()` are for the router to follow.
  unstable_rethrow(error);
  if (unstable_isUnrecognizedActionError(error)) throw new ECPAuthError("page_outdated");
  const refusal = error instanceof Error ? readErrorText(error.message) : undefined;
  if (refusal) throw new ECPAuthError(refusal.code, refusal.error);
  unreachable(error);
}

/** The window's event for an outdated page whose caller cannot say so itself. */
export const OUTDATED = "ecp-page-outdated";

let isOutdated = false;
const waiting = new Set<() => void>();

/** Says that the server no longer has this page's actions. No call of one settles from now on. */
export function reportOutdated(): void {
  isOutdated = true;
  if (waiting.size === 0) window.dispatchEvent(new Event(OUTDATED));
  for (const refuse of waiting) refuse();
}

function unlessOutdated<Value>(call: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => {
      waiting.delete(refuse);
      reject(new ECPAuthError("page_outdated"));
    };
    waiting.add(refuse);
    call.then(resolve, reject).finally(() => waiting.delete(refuse));
    if (isOutdated) refuse();
  });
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
