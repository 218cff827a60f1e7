// Where every key needs a certificate, a passkey lives by its sponsor: the issued key behind the
// sign-in that added it.
import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { database } from "@/lib/server/database";
import { confirm } from "./confirm";

export const VOUCHED = { issued: { standing: "good" } };

/** From a certificate that ran out unrevoked, passkeys pass on to one that the account has got since. */
export async function passOn(sponsorId: string, now: Date): Promise<void> {
  const live = { revokedAt: null, notBefore: { lte: now }, notAfter: { gte: now } };
  const user = { keys: { some: { id: sponsorId } } };
  const successor = await database().key.findFirst({ where: { user, ...live, ...VOUCHED } });
  if (!successor) return;
  await recheckExpiredSponsors(successor.userId, now);
  await database().key.updateMany({
    where: { sponsorId, sponsor: VOUCHED },
    data: { sponsorId: successor.id },
  });
}

/** A responder is not asked about an idle key, whose row may therefore have missed a revocation. */
export async function recheckExpiredSponsors(userId: string, now: Date): Promise<void> {
  const expired = await database().key.findMany({
    where: { userId, revokedAt: null, notAfter: { lt: now }, sponsored: { some: {} }, ...VOUCHED },
    select: { id: true },
  });
  for (const { id } of expired) {
    // The row keeps the verdict. No answer is no refusal, as responders forget what has expired.
    await confirm(id, now).catch((error: unknown) => {
      if (!(error instanceof ECPAuthError)) throw error;
    });
  }
}
