import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { database } from "@/lib/server/database";
import { loadVoucher, type StoredKey } from "@/lib/server/keys/trust";
import { liveAt, VOUCHED } from "@/lib/server/keys/usable-keys";

/** Where a key needs a certificate, a passkey lives by the one behind the sign-in that added it. */
export async function findSponsor(id: string, now: Date): Promise<StoredKey> {
  const where = { id, revokedAt: null };
  const sponsor = await database().key.findFirst({ where, include: { issued: true } });
  if (!sponsor) throw new ECPAuthError("untrusted_certificate");
  const successor = sponsor.notAfter < now && (await passOn(sponsor, now));
  return successor || sponsor;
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
