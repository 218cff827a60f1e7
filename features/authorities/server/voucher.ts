// What `trust.ts` asks of the authorities. Only an enrolment loads the X.509 library.
import "server-only";
import type { Certificate } from "@/lib/keys/read-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isBefore } from "@/lib/protocol/time";
import { inBackground } from "@/lib/server/background";
import { database } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { refreshTrustSometimes, type Voucher } from "@/lib/server/keys/trust";
import type { FoundPath } from "./find-path";
import { forEachAuthority, refreshDue, refreshNow } from "./refresh";
import { askResponders } from "./responders";
import { linksOf, requireGood, updateStandings } from "./standing";

const WAKE_SECONDS = 61;

export const voucher: Voucher = {
  async vouch(certificate, now) {
    const found = await findIssuer(certificate, now);
    return found && (await import("./vouch")).vouchFor(found, now);
  },

  async confirm(keyId, now) {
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
  },

  async refreshWhatIsDue(now) {
    // A server that stays up also refreshes while nobody visits it.
    const wake = (): void => refreshTrustSometimes(new Date());
    const timer = process.env.VERCEL ? undefined : setTimeout(wake, WAKE_SECONDS * 1000).unref();
    if (!(await refreshDue(now))) clearTimeout(timer);
  },

  async refreshAll(now) {
    const failures: [string, string[]][] = [];
    await forEachAuthority(await listOldestFirst(), async (authority) => {
      failures.push([authority.name, await refreshNow(authority, now)]);
    });
    return failures.length > 0 ? Object.fromEntries(failures) : undefined;
  },
};

/** The oldest authority comes first, so that adding one changes nobody's identity. */
export async function findIssuer(certificate: Certificate, now: Date): Promise<FoundPath | null> {
  const authorities = await listOldestFirst();
  if (authorities.length === 0) return null;
  return (await import("./find-path")).findPath(authorities, certificate, now);
}

function listOldestFirst(): Promise<CertificateAuthority[]> {
  return database().certificateAuthority.findMany({
    orderBy: [{ createdAt: "asc" }, { name: "asc" }],
  });
}
