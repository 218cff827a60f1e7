import { isIP } from "node:net";
import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import { DEFAULTS } from "@/lib/protocol/limits";
import { addSeconds } from "@/lib/protocol/time";
import { clientAddress } from "@/lib/server/http/client-address";
import { checkUsage, networkOf } from "@/lib/server/limits/usage";
import {
  newChallenge,
  requireDeliberateRequest,
  type Challenge,
} from "@/lib/server/sign-in/challenge-rules";
import type { Store } from "./store";

export interface ChallengeOptions {
  store: Store;
  /** Who is asking, for the rate limit. By default, the last entry of `X-Forwarded-For`. */
  addressOf?: (request: Request) => string | null | undefined | Promise<string | null | undefined>;
  /** For each address. By default, 10. */
  challengesPerMinute?: number;
  /** Origins of your own pages, such as `https://app.example.com`, if the API has another. */
  allowedOrigins?: string[];
}

/** A refusal becomes an answer. A failure of the store is thrown, for the app to log. */
export async function answerChallenge(
  request: Request,
  options: ChallengeOptions,
): Promise<Response> {
  const now = new Date();
  // A page dates a new certificate by this, as its own clock may be wrong.
  const headers = new Headers({ "Cache-Control": "no-store", Date: now.toUTCString() });
  const origin = options.allowedOrigins?.find((it) => it === request.headers.get("origin"));
  if (origin) {
    headers.set("Access-Control-Allow-Origin", origin);
    headers.set("Access-Control-Expose-Headers", "Date, Retry-After");
  }
  try {
    requireDeliberateRequest(request, Boolean(origin));
    await countChallenge(request, options, now);
    return Response.json(await issueChallenge(options.store, now), { headers });
  } catch (error) {
    return answerRefusal(error, headers);
  }
}

export function answerRefusal(error: unknown, headers: Headers): Response {
  if (!(error instanceof ECPAuthError)) throw error;
  if (error instanceof ThrottledError) headers.set("Retry-After", `${error.retryAfterSeconds}`);
  return Response.json(error, { status: error.status, headers });
}

export async function issueChallenge(
  store: Pick<Store, "addNonce">,
  now: Date,
): Promise<Challenge> {
  const { nonce, nonce_id } = newChallenge();
  await store.addNonce(nonce_id, {
    nonce,
    expiresAt: addSeconds(now, DEFAULTS.nonceLifetimeSeconds),
  });
  return { nonce, nonce_id };
}

async function countChallenge(
  request: Request,
  { store, addressOf = lastForwarded, challengesPerMinute }: ChallengeOptions,
  now: Date,
): Promise<void> {
  const address = (await addressOf(request)) ?? "unknown";
  // An app's own way may spell an address differently, or give something other than one.
  const bucket = isIP(address) ? networkOf(clientAddress(address, [])) : address;
  const limit = challengesPerMinute ?? DEFAULTS.challengesPerMinute;
  const usage = await store.countRequest(bucket, { now, expiresAt: addSeconds(now, 60) });
  checkUsage(usage, { limit }, now);
}

function lastForwarded({ headers }: Request): string {
  return clientAddress(headers.get("x-forwarded-for"), []);
}
