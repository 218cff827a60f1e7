// The core's `Voucher`. Only an enrolment loads the X.509 library.
import type { Certificate } from "@/lib/keys/read-certificate";
import type { Vouched } from "@/lib/server/keys/enrolment";
import { refreshTrustSometimes } from "@/lib/server/keys/trust";
import type { FoundPath } from "./find-path";
import { forEachAuthority, refreshDue, refreshNow } from "./refresh";
import { findAuthorities } from "./standing";

export { confirm, passOn } from "./confirm";
export { findRenewal } from "./renew";
export { findShutOuts, recheckHolder } from "./shut-out";

const WAKE_SECONDS = 61;

export async function vouch(certificate: Certificate, now: Date): Promise<Vouched | null> {
  const found = await findIssuer(certificate, now);
  return found && (await import("./vouch")).vouchFor(found, now);
}

export async function refreshWhatIsDue(now: Date): Promise<void> {
  // A server that stays up also refreshes while nobody visits it.
  const wake = (): void => refreshTrustSometimes(new Date());
  const timer = process.env.VERCEL ? undefined : setTimeout(wake, WAKE_SECONDS * 1000).unref();
  if (!(await refreshDue(now))) clearTimeout(timer);
}

export async function refreshAll(now: Date): Promise<Record<string, string[]> | undefined> {
  const failures: [string, string[]][] = [];
  await forEachAuthority(await findAuthorities(), async (authority) => {
    failures.push([authority.name, await refreshNow(authority, now)]);
  });
  return failures.length > 0 ? Object.fromEntries(failures) : undefined;
}

/** The oldest authority comes first, so that adding one changes nobody's identity. */
export async function findIssuer(certificate: Certificate, now: Date): Promise<FoundPath | null> {
  const authorities = await findAuthorities();
  if (authorities.length === 0) return null;
  return (await import("./find-path")).findPath(authorities, certificate, now);
}
