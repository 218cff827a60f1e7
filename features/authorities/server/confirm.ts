import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isBefore } from "@/lib/protocol/time";
import { inBackground } from "@/lib/server/background";
import { database } from "@/lib/server/database";
import { refreshDue } from "./refresh";
import { askResponders } from "./responders";
import { linksOf, requireGood, updateStandings } from "./standing";

export async function confirm(keyId: string, now: Date): Promise<void> {
  const key = await database().issuedKey.findUnique({ where: { keyId } });
  if (key?.standing === "revoked") throw new ECPAuthError("certificate_revoked");
  const authority =
    key && (await database().certificateAuthority.findUnique({ where: { name: key.authority } }));
  if (!authority || key.standing === "removed") throw new ECPAuthError("untrusted_certificate");

  await askResponders(authority, linksOf(key), now);
  const [verdict] = await updateStandings(authority.name, { equals: keyId }, now);
  if (!verdict) throw new ECPAuthError("certificate_revoked");
  if (!isBefore(now, verdict.currentUntil)) {
    inBackground("authorities_refresh", () => refreshDue(now));
  }
  requireGood(verdict, now);
}
