import { withBasePath } from "@/lib/protocol/base-path";
import {
  ACCOUNT_HEADER,
  ACCOUNT_PARAMETER,
  isStated,
  type PageAccount,
} from "@/lib/protocol/page-account";
import { getJson, reportOutdated } from "./server";

/** The first account that this document showed. It becomes an id as soon as that is known. */
let statement: string | undefined;
let firstShown: string | undefined;
let isShown = false;

/** States the account with the document's requests, until the function that it gives is called. */
export function showAccount(account: string): () => void {
  if (firstShown === undefined) {
    firstShown = statement = account;
    stateWithEachFetch();
  }
  // The router keeps the first account's pages, and would show them again in the second's frame.
  if (account !== firstShown) location.reload();
  isShown = true;
  return () => void (isShown = false);
}

/** Whether an account was shown here before, so that a page may be from the router's cache. */
export function hasShownAccount(): boolean {
  return firstShown !== undefined;
}

export type Staleness = "signed_out" | "other_account" | "page_outdated";

export { OUTDATED } from "./server";

/** Nothing, while the browser is signed in to the account that this document shows. */
export async function findStaleness(signal: AbortSignal): Promise<Staleness | undefined> {
  const user = await getJson<Required<PageAccount> | null>("/ecp/account/", { signal });
  if (!user) return "signed_out";
  if (!isStated(statement ?? "", user)) return "other_account";
  statement = user.id;
}

/** Next.js calls a server action with the global `fetch`, and has no other way to add a header. */
function stateWithEachFetch(): void {
  const send = window.fetch;
  window.fetch = async (input, init) => {
    if (!isShown) return send(input, init);
    const response = await send(withStatement(new Request(input, init), statement ?? ""));
    if (!response.headers.has("x-nextjs-action-not-found")) return response;
    // After a deployment an action would throw, and take its page and what was typed along.
    reportOutdated();
    return new Promise(() => {});
  };
}

function withStatement(request: Request, account: string): Request {
  const { method, headers } = request;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return request;

  const isKits = ["/ecp/", "/api/auth/"].some((it) => pathname.startsWith(withBasePath(it)));
  if (isKits || headers.has("next-action") || headers.has("rsc")) {
    headers.set(ACCOUNT_HEADER, account);
    return request;
  }
  if (method === "GET" || method === "HEAD") return request;

  const referrer = new URL(location.href);
  // A browser cuts a referrer of more than 4,096 characters down to its origin.
  if (referrer.href.length > 3_000) referrer.href = location.origin;
  referrer.searchParams.set(ACCOUNT_PARAMETER, account);
  return new Request(request, { referrer: referrer.href, referrerPolicy: "same-origin" });
}
