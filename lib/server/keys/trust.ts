// Which keys this site takes. It is the one place where the sign-in meets `authorities/`.
import "server-only";
import { findSponsor } from "@/features/authorities/server/sponsors";
import type { Certificate } from "@/lib/keys/read-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { addSeconds } from "@/lib/protocol/time";
import { inBackground } from "../background";
import { database, queryRows, type Queries } from "../database";
import { settings } from "../settings";
import { findKeyFacts, keyRules } from "./key-facts";
import { judgeKey, type KeyFacts } from "./key-verdict";

const REFRESH_AFTER_SECONDS = 60;

/** An authority's word for a certificate. */
export interface Vouched {
  identity: Identity;
  /** When the first certificate of its path ends. */
  notAfter: Date;
  /** Ties the identity to an account and its key, as part of the change that stores that key. */
  bind(queries: Queries, userId: string, keyId: string): Promise<void>;
}

export interface Voucher {
  /** Null if no authority issued it. Refuses one that an authority issued and does not stand by. */
  vouch(certificate: Certificate, now: Date): Promise<Vouched | null>;
  /** Refuses unless the authority still stands by a stored key. */
  confirm(keyId: string, now: Date): Promise<void>;
  refreshWhatIsDue(now: Date): Promise<void>;
  /** Gives the lists that failed to load, for each authority. Nothing if there is none. */
  refreshAll(now: Date): Promise<Record<string, string[]> | undefined>;
}

/** Give null here to do without authorities. */
export async function loadVoucher(): Promise<Voucher | null> {
  return (await import("@/features/authorities/server/voucher")).voucher;
}

export function allowsSelfSigned(): boolean {
  return settings().ECP_SELF_SIGNED === "allow";
}

export function requireSelfSignedAllowed(): void {
  if (!allowsSelfSigned()) throw new ECPAuthError("untrusted_certificate");
}

export interface StoredKey {
  id: string;
  notBefore: Date;
  notAfter: Date;
  /** Only for a key with an authority's certificate: until `checkAt`, its standing holds. */
  issued?: { standing: string; checkAt: Date } | null;
  /** These two are a passkey's. */
  credentialId?: string | null;
  sponsorId?: string | null;
}

/**
 * What a key must meet each time that it signs. Mostly the stored facts say all, and nobody is
 * asked. A caller that has read the facts of the account's keys gives them.
 */
export async function checkKey(key: StoredKey, now: Date, facts?: KeyFacts[]): Promise<void> {
  const rules = keyRules(now);
  const sponsorId = !rules.allowsSelfSigned && key.sponsorId;
  // That passes a passkey on from a sponsor that has run out, which changes the facts.
  if (sponsorId) await findSponsor(sponsorId, now);
  const keys = facts && !sponsorId ? facts : await findFactsBeside(key);

  const { refusal, dueKeyId } = judgeKey(key.id, keys, rules);
  if (!dueKeyId && refusal) throw refusal;
  if (!dueKeyId) return;
  const voucher = await loadVoucher();
  if (!voucher) throw new ECPAuthError("untrusted_certificate");
  await voucher.confirm(dueKeyId, now);
}

async function findFactsBeside({ id }: StoredKey): Promise<KeyFacts[]> {
  const key = await database().key.findUnique({ where: { id }, select: { userId: true } });
  return key ? findKeyFacts(key.userId) : [];
}

// Next.js loads a module once per bundle.
const shared = globalThis as { ecpRefreshAt?: Date };

/** Requests call it, since a serverless host runs nothing between them. */
export function refreshTrustSometimes(now: Date): void {
  if (shared.ecpRefreshAt && now < shared.ecpRefreshAt) return;
  shared.ecpRefreshAt = addSeconds(now, REFRESH_AFTER_SECONDS);
  inBackground("authorities_refresh", async () => {
    // Most sites have none, and then load none of that code.
    const authorities = await queryRows`SELECT FROM certificate_authorities LIMIT 1`;
    if (authorities.length > 0) await (await loadVoucher())?.refreshWhatIsDue(now);
  });
}
