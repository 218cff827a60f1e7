import "server-only";
import { NextResponse, type NextRequest } from "next/server";
import { withoutBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { contentSecurityPolicy } from "@/lib/protocol/policy";
import { PATH_HEADER } from "@/lib/protocol/return-path";
import type { Onward } from "./own-answer";
import type { RequestContext } from "./request-context";

export interface ProxySeams {
  /** Who protects a file that leans on its folder's guard? Each gives nothing where none does. */
  folderGuards?: {
    answer(
      request: NextRequest,
      onward: Onward,
      context: RequestContext,
    ): Promise<Response | undefined>;
    refuseAction(request: NextRequest, refusal: ECPAuthError): Promise<Response | undefined>;
    /** For development. The check throws where the build would. */
    loadCheck(): Promise<() => unknown>;
  };
}

interface Policy {
  /** A page that is rendered at the build has no nonce. */
  isStatic: boolean;
  /** A file or a handler has its policy from next.config.ts, where the app can change it. */
  isFromConfig: boolean;
}

/** Sends a request on to its route, with the Content-Security-Policy and its nonce. */
export function passOn(request: Request, onward: Onward, origin: string, kind: Policy): Response {
  const nonce = kind.isStatic ? null : crypto.randomUUID();
  const policy = contentSecurityPolicy(nonce);

  // Next.js reads the nonce from the request's copy of the policy, and puts it on its scripts.
  const { url, headers, answerHeaders } = onward;
  headers.set("Content-Security-Policy", policy);
  headers.set("x-nonce", nonce ?? "");
  headers.set(PATH_HEADER, addressOf(request));
  // Next.js compares a server action's Origin with this, and knows nothing of AUTH_URL.
  headers.set("x-forwarded-host", new URL(origin).host);

  const init = { request: { headers }, headers: answerHeaders };
  const response = url === request.url ? NextResponse.next(init) : NextResponse.rewrite(url, init);
  if (!kind.isFromConfig) response.headers.set("Content-Security-Policy", policy);
  // With another value than the strict pages, its scripts cannot reach into a window of theirs.
  if (!nonce) response.headers.set("Cross-Origin-Opener-Policy", "same-origin-allow-popups");
  return response;
}

export function pathOf({ url }: Onward): string {
  return withoutBasePath(new URL(url).pathname);
}

/** Next.js would answer a path that it cannot decode with a 500. */
export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw new ECPAuthError("invalid_request", phrase("reasons.badAddress"));
  }
}

/** What the browser's address bar shows. */
export function addressOf(request: Request): string {
  const { pathname, search } = new URL(request.url);
  // `searchParams` would spell the other parameters anew.
  const parameters = search
    .slice(1)
    .split("&")
    .filter((it) => !/^(_rsc(=|$)|$)/.test(it));
  return withoutBasePath(pathname) + (parameters.length > 0 ? `?${parameters.join("&")}` : "");
}
