import { ECPAuthError } from "@/lib/protocol/errors";
import { isBefore } from "@/lib/protocol/time";
import { inBackground } from "@/lib/server/background";
import { database } from "@/lib/server/database";
import { refreshDue } from "./refresh";
import { askResponders } from "./responders";
import { linksOf, noteCoverage, requireGood, updateStandings } from "./standing";

export async function confirm(keyId: string, now: Date): Promise<void> {
  const key = await database().issuedKey.findUnique({ where: { keyId } });
  if (key?.standing === "revoked") throw new ECPAuthError("certificate_revoked");
  const authority =
    key && (await database().certificateAuthority.findUnique({ where: { name: key.authority } }));
  if (!authority || key.standing === "removed") throw new ECPAuthError("untrusted_certificate");

  await askResponders(authority, linksOf(key), now);
  const [verdict] = await updateStandings(authority.name, { equals: keyId }, now);
  if (!verdict) throw new ECPAuthError("certificate_revoked");
  await noteCoverage(authority, linksOf(key)[0]?.serial, verdict);
  if (!isBefore(now, verdict.currentUntil)) {
    inBackground("authorities_refresh", () => refreshDue(now));
  }
  requireGood(verdict, now);
}

// Where every key needs a certificate, a passkey lives by its sponsor: the issued key behind the
// sign-in that added it.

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
