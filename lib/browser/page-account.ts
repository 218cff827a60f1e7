import { withBasePath } from "@/lib/protocol/base-path";
import { ACCOUNT_HEADER, isStated, type PageAccount } from "@/lib/protocol/page-account";
import { getJson } from "./server";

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

export const OUTDATED = "ecp-page-outdated";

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
    const request = new Request(input, init);
    if (isShown && needsStatement(request)) request.headers.set(ACCOUNT_HEADER, statement ?? "");
    const response = await send(request);
    // After a deployment, an action throws. Only a `Form` catches that: any other would be lost.
    const isLost = response.headers.has("x-nextjs-action-not-found");
    if (!isShown || !isLost || document.querySelector("[data-busy]")) return response;
    window.dispatchEvent(new Event(OUTDATED));
    return new Promise(() => {});
  };
}

/** An app's own GET is left alone: it may lead on to another host, which would refuse the header. */
function needsStatement({ url, method, headers }: Request): boolean {
  const { origin, pathname } = new URL(url);
  const isKits = pathname.startsWith(withBasePath("/ecp/"));
  const isChange = method !== "GET" && method !== "HEAD";
  return origin === location.origin && (isChange || isKits || headers.has("rsc"));
}
