import { randomBytes, randomInt } from "node:crypto";
import { ECPAuthError, NonceExpiredError, NonceNotFoundError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/words";
import { isBefore } from "@/lib/protocol/time";

export interface Challenge {
  nonce: string;
  nonce_id: number;
}

export interface SpentNonce {
  nonce: string;
  expiresAt: Date;
}

/** The id is random too, so that nobody can guess another's challenge and use it up. */
export function newChallenge(): Challenge {
  return { nonce: randomBytes(32).toString("hex"), nonce_id: randomInt(1, 2 ** 48) };
}

export function checkNonce(spent: SpentNonce | undefined, now: Date): string {
  if (!spent) throw new NonceNotFoundError();
  if (!isBefore(now, spent.expiresAt)) throw new NonceExpiredError();
  return spent.nonce;
}

/** For a GET that uses something up, which neither another site nor a prefetch may do. */
export function requireDeliberateRequest({ headers }: Request, isAllowedOrigin = false): void {
  const site = headers.get("sec-fetch-site");
  const isForeign = site === "cross-site" || site === "same-site";
  if (isForeign && !isAllowedOrigin) throw new ECPAuthError("cross_origin");
  const hints = ["sec-purpose", "purpose", "x-purpose", "x-moz", "next-router-prefetch"];
  if (hints.some((name) => headers.has(name))) {
    throw new ECPAuthError("invalid_request", phrase("reasons.noPrefetch"));
  }
}
