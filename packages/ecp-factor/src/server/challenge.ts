import { isIP } from "node:net";
import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import { DEFAULTS } from "@/lib/protocol/limits";
import { addSeconds } from "@/lib/protocol/time";
import { checkUsage, networkOf } from "@/lib/server/limits/usage";
import { newChallenge, requireDeliberateRequest } from "@/lib/server/sign-in/challenge-rules";
import { clientAddress } from "../../../../lib/server/http/client-address";
import type { Store } from "./store";

export interface ChallengeOptions {
  store: Store;
  /** Who is asking, for the rate limit. By default, the last entry of `X-Forwarded-For`. */
  addressOf?: (request: Request) => string | null | undefined | Promise<string | null | undefined>;
  /** For each address. By default, 10. */
  challengesPerMinute?: number;
}

/** A refusal becomes an answer. A failure of the store is thrown, for the app to log. */
export async function answerChallenge(
  request: Request,
  options: ChallengeOptions,
): Promise<Response> {
  const now = new Date();
  // A page dates a new certificate by this, as its own clock may be wrong.
  const headers = new Headers({ "Cache-Control": "no-store", Date: now.toUTCString() });
  try {
    requireDeliberateRequest(request);
    await countChallenge(request, options, now);
    const { nonce, nonce_id } = newChallenge();
    const expiresAt = addSeconds(now, DEFAULTS.nonceLifetimeSeconds);
    await options.store.addNonce(nonce_id, { nonce, expiresAt });
    return Response.json({ nonce, nonce_id }, { headers });
  } catch (error) {
    if (!(error instanceof ECPAuthError)) throw error;
    if (error instanceof ThrottledError) headers.set("Retry-After", `${error.retryAfterSeconds}`);
    return Response.json(error, { status: error.status, headers });
  }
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
