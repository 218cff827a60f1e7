import { passOn } from "@/features/authorities/server/confirm";
import { ECPAuthError } from "@/lib/protocol/errors";
import { database } from "@/lib/server/database";
import type { StoredKey } from "./trust";

export { recheckExpiredSponsors } from "@/features/authorities/server/confirm";

export async function findSponsor(id: string, now: Date): Promise<StoredKey> {
  const keys = database().key;
  const sponsor = await keys.findFirst({
    where: { id, revokedAt: null },
    include: { issued: true, sponsored: { select: { id: true } } },
  });
  if (!sponsor) throw new ECPAuthError("untrusted_certificate");
  if (sponsor.notAfter >= now) return sponsor;
  await passOn(id, now);
  const where = { sponsored: { some: { id: { in: sponsor.sponsored.map((key) => key.id) } } } };
  return (await keys.findFirst({ where, include: { issued: true } })) ?? sponsor;
}
