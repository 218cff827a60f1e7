// Next.js writes what a proxy has decided into the headers of its answer.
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
  const answer = (await onRequest(request)) ?? NextResponse.next();
  const read = (name: string): string | null => answer.headers.get(`x-middleware-${name}`);
  if (!read("next") && !read("rewrite")) return answer;

  const names = read("override-headers")?.split(",").filter(Boolean);
  const changed = names?.map((name): [string, string] => [name, read(`request-${name}`) ?? ""]);
  const headers = new Headers(changed ?? request.headers);
  return { url: read("rewrite") ?? request.url, headers, answerHeaders: answer.headers };
}
