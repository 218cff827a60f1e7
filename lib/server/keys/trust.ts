// Which keys this site takes.
import { features } from "@/features/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { addSeconds } from "@/lib/protocol/time";
import { inBackground } from "../background";
import { queryRows, type Queries } from "../database";
import { settings } from "../settings";
import { findKeyFacts, keyRules } from "./key-facts";
import { judgeKey, withoutSelfSignedDates, type KeyFacts } from "./key-verdict";

const REFRESH_AFTER_SECONDS = 60;

export function allowsSelfSigned(): boolean {
  return settings().ECP_SELF_SIGNED === "allow";
}

export function requireSelfSignedAllowed(): void {
  if (!allowsSelfSigned()) throw new ECPAuthError("untrusted_certificate");
}

/**
 * What a key must meet each time that it signs. `keys` are all of its account's. Mostly those
 * facts say all, and nobody is asked.
 */
export async function checkKey(keyId: string, keys: KeyFacts[], now: Date): Promise<void> {
  const rules = keyRules(now);
  const { sponsorId } = keys.find((key) => key.keyId === keyId) ?? {};
  const ended = keys.find((key) => key.keyId === sponsorId && key.notAfter < now);
  if (ended && !rules.allowsSelfSigned) {
    await (await features.voucher?.())?.passOn(ended.keyId, now);
    keys = await findKeyFacts(ended.userId);
  }
  const { refusal, dueKeyId } = judgeKey(keyId, keys, rules);
  if (dueKeyId && features.voucher) return (await features.voucher()).confirm(dueKeyId, now);
  if (refusal) throw refusal;
}

/** For a renewal or a recovery, where a self-signed certificate proves its key even after its end. */
export function checkKeyPastItsEnd(keyId: string, keys: KeyFacts[], now: Date): Promise<void> {
  return checkKey(keyId, withoutSelfSignedDates(keys, now), now);
}

/**
 * Whom an authority has shut out, only that authority lets back in, or a reset link. This asks the
 * account's authorities anew, and gives the check to make under the account's lock.
 */
export async function prepareShutOutCheck(
  userId: string,
  now: Date,
  issuer?: string,
): Promise<(queries: Queries) => Promise<void>> {
  const voucher = await features.voucher?.();
  await voucher?.recheckHolder?.(userId, now, issuer);
  return async (queries) => {
    const authority = (await voucher?.findShutOuts?.(queries, userId))?.find((it) => it !== issuer);
    if (authority) throw new ECPAuthError("shut_out", phrase("reasons.shutOut", { authority }));
  };
}

// Next.js loads a module once per bundle.
const shared = globalThis as { ecpRefreshAt?: Date };

/** Requests call it, since a serverless host runs nothing between them. */
export function refreshTrustSometimes(now: Date): void {
  if (!features.voucher || (shared.ecpRefreshAt && now < shared.ecpRefreshAt)) return;
  shared.ecpRefreshAt = addSeconds(now, REFRESH_AFTER_SECONDS);
  inBackground("authorities_refresh", async () => {
    // Most sites have none, and then load none of that code.
    const authorities = await queryRows`SELECT FROM certificate_authorities LIMIT 1`;
    if (authorities.length > 0) await (await features.voucher?.())?.refreshWhatIsDue(now);
  });
}
