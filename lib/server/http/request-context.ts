import { ECPAuthError } from "@/lib/protocol/errors";
import { ACCOUNT_HEADER, ACCOUNT_PARAMETER } from "@/lib/protocol/page-account";
import { phrase } from "@/lib/protocol/phrase";
import type { Context } from "../context";
import { settings } from "../settings";
import { clientAddress } from "./client-address";

export interface RequestContext extends Context {
  /** This site's origin, as the browser sees it. */
  origin: string;
  /** The account that the asking page showed. A client without a page states none. */
  pageAccount?: string;
}

export function readContext(headers: Headers): RequestContext {
  return {
    address: clientAddress(headers.get("x-forwarded-for"), settings().ECP_TRUSTED_PROXIES),
    userAgent: (headers.get("user-agent") ?? "").slice(0, 256),
    origin: publicOrigin(headers),
    pageAccount: headers.get(ACCOUNT_HEADER) ?? accountInReferrer(headers),
    now: new Date(),
  };
}

/** Only for a change, which names its origin. A link from any page could carry the parameter. */
function accountInReferrer(headers: Headers): string | undefined {
  const referrer = headers.get("referer") ?? "";
  if (!headers.has("origin") || !URL.canParse(referrer)) return undefined;
  return new URL(referrer).searchParams.get(ACCOUNT_PARAMETER) ?? undefined;
}

/**
 * Browsers name their origin with every change. A client that names none, such as curl, carries
 * nobody else's cookies.
 */
export function requireSameOrigin({ method, headers }: Request, { origin }: RequestContext): void {
  const isChange = method !== "GET" && method !== "HEAD";
  const received = headers.get("origin") ?? origin;
  if (isChange && received !== origin) throw new CrossOriginError(origin, received.slice(0, 300));
}

/** A client can lie in these headers, but only to itself: no link made here goes to anyone else. */
function publicOrigin(headers: Headers): string {
  const { AUTH_URL } = settings();
  if (AUTH_URL) return new URL(AUTH_URL).origin;

  const first = (name: string): string | undefined => headers.get(name)?.split(",")[0]?.trim();
  const scheme = first("x-forwarded-proto")?.toLowerCase() === "https" ? "https" : "http";
  const host = first("x-forwarded-host") ?? first("host") ?? "";
  if (!URL.canParse(`${scheme}://${host}`)) {
    throw new ECPAuthError("invalid_request", phrase("reasons.badHost"));
  }
  const url = new URL(`${scheme}://${host}`);

  // A proxy behind a load balancer names its own port, such as 80 or 8080, which no browser used.
  const port = first("x-forwarded-port") ?? "";
  const isInner = ["80", "443"].includes(port) || headers.get("origin") === url.origin;
  if (/^\d+$/.test(port) && !/:\d+$/.test(host) && !isInner) url.port = port;
  return url.origin;
}

const HEADERS = [
  ["protocol", "X-Forwarded-Proto"],
  ["hostname", "X-Forwarded-Host"],
  ["port", "X-Forwarded-Port"],
] as const;

/** Most often no attack, but a proxy that does not say how the browser reached it. */
export class CrossOriginError extends ECPAuthError {
  /** For the operator's log. */
  readonly details: { expected: string; received: string; remedy?: string };

  constructor(expected: string, received: string) {
    super("cross_origin", phrase("reasons.crossOrigin", { expected, received }));
    const remedy = URL.canParse(received)
      ? advise(new URL(expected), new URL(received))
      : undefined;
    this.details = { expected, received, remedy };
  }
}

function advise(expected: URL, received: URL): string {
  const names = HEADERS.filter(([part]) => expected[part] !== received[part]).map(([, it]) => it);
  const forward = settings().AUTH_URL ? "" : `have the proxy send ${names.join(" and ")}, or `;
  return `If the origin received is this site's, ${forward}set AUTH_URL to it.`;
}
