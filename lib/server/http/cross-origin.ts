import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { settings } from "../settings";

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
