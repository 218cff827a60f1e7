// Next.js writes what a proxy has decided into private headers, and has no other way to read it.
import { NextResponse, type NextRequest } from "next/server";
import { onRequest } from "../on-request";

/** A request on its way to a route, and the headers for its answer. */
export interface Onward {
  url: string;
  headers: Headers;
  answerHeaders: Headers;
}

/** Where the app's hook sends a request, or the hook's own answer to it. */
export async function askApp(request: NextRequest): Promise<Onward | Response> {
  const answer = await onRequest(request);
  const { url, headers } = request;
  if (!answer) return { url, headers: new Headers(headers), answerHeaders: new Headers() };
  requireKnownHeaders();
  const onward = readOnward(answer, request);
  return onward ? { ...onward, url: onThisServer(onward.url, request) } : answer;
}

/** `nextUrl` spells 127.0.0.1 as localhost, which Next.js would take for another server. */
function onThisServer(url: string, request: NextRequest): string {
  const { origin, pathname, search } = new URL(url);
  return origin === request.nextUrl.origin ? new URL(request.url).origin + pathname + search : url;
}

function readOnward(answer: Response, request: Request): Onward | undefined {
  const read = (name: string): string | null => answer.headers.get(`x-middleware-${name}`);
  if (!read("next") && !read("rewrite")) return undefined;
  const names = read("override-headers")?.split(",").filter(Boolean);
  const changed = names?.map((name): [string, string] => [name, read(`request-${name}`) ?? ""]);
  const headers = new Headers(changed ?? request.headers);
  return { url: read("rewrite") ?? request.url, headers, answerHeaders: answer.headers };
}

let isKnown = false;

/** Under other names, a request would pass for the hook's own answer, and go on unchecked. */
function requireKnownHeaders(): void {
  if (isKnown) return;
  const probe = new Request("http://probe.invalid/");
  const init = { request: { headers: new Headers({ probe: "1" }) } };
  const passed = readOnward(NextResponse.next(init), probe);
  const rewritten = readOnward(NextResponse.rewrite(`${probe.url}other`), probe);
  isKnown = passed?.headers.get("probe") === "1" && rewritten?.url === `${probe.url}other`;
  if (!isKnown) throw new Error("This Next.js words a proxy's answer differently: mend askApp.");
}
