// Which keys this site takes. It is the one place where the sign-in meets `authorities/`.
import "server-only";
import { checkValidity } from "@/lib/keys/check-certificate";
import type { Certificate } from "@/lib/keys/read-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { inBackground } from "./background";
import { database, queryRows, type Queries } from "./database";
import type { Prisma } from "./generated/client";
import { settings } from "./settings";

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
  return (await import("./authorities/voucher")).voucher;
}

export function allowsSelfSigned(): boolean {
  return settings().ECP_SELF_SIGNED === "allow";
}

export function requireSelfSignedAllowed(): void {
  if (!allowsSelfSigned()) throw new ECPAuthError("untrusted_certificate");
}

export const VOUCHED = { issued: { standing: "good" } };

export function liveAt(now: Date): Prisma.KeyWhereInput {
  return { revokedAt: null, notBefore: { lte: now }, notAfter: { gte: now } };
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

/** What a key must meet each time that it signs. Mostly its row says all, and nobody is asked. */
export async function checkKey(key: StoredKey, now: Date): Promise<void> {
  checkValidity(key, now);
  if (key.sponsorId && !allowsSelfSigned()) return checkSponsor(key.sponsorId, now);
  if (!key.issued) return requireSelfSignedAllowed();
  if (key.issued.standing === "good" && isBefore(now, key.issued.checkAt)) return;
  const voucher = await loadVoucher();
  if (!voucher) throw new ECPAuthError("untrusted_certificate");
  await voucher.confirm(key.id, now);
}

/** Where a key needs a certificate, a passkey lives by the one behind the sign-in that added it. */
async function checkSponsor(id: string, now: Date): Promise<void> {
  const where = { id, revokedAt: null };
  const sponsor = await database().key.findFirst({ where, include: { issued: true } });
  if (!sponsor) throw new ECPAuthError("untrusted_certificate");
  const successor = sponsor.notAfter < now && (await passOn(sponsor, now));
  await checkKey(successor || sponsor, now);
}

/** From a certificate that ran out unrevoked, passkeys pass on to one that the account has got since. */
async function passOn(old: { id: string; userId: string }, now: Date): Promise<StoredKey | null> {
  const successor = await database().key.findFirst({
    where: { userId: old.userId, ...liveAt(now), ...VOUCHED },
    include: { issued: true },
  });
  if (!successor) return null;
  await recheckExpiredSponsors(old.userId, now);
  const { count } = await database().key.updateMany({
    where: { sponsorId: old.id, sponsor: VOUCHED },
    data: { sponsorId: successor.id },
  });
  return count > 0 ? successor : null;
}

/** A responder is not asked about an idle key, whose row may therefore have missed a revocation. */
export async function recheckExpiredSponsors(userId: string, now: Date): Promise<void> {
  const expired = await database().key.findMany({
    where: { userId, revokedAt: null, notAfter: { lt: now }, sponsored: { some: {} }, ...VOUCHED },
    select: { id: true },
  });
  for (const { id } of expired) {
    // The row keeps the verdict. No answer is no refusal, as responders forget what has expired.
    await (await loadVoucher())?.confirm(id, now).catch((error: unknown) => {
      if (!(error instanceof ECPAuthError)) throw error;
    });
  }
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
