// Which keys this site takes.
import { features } from "@/features/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import { inBackground } from "../background";
import { queryRows } from "../database";
import { settings } from "../settings";
import { findKeyFacts, keyRules } from "./key-facts";
import { judgeKey, type KeyFacts } from "./key-verdict";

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
