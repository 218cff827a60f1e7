// Writes the verdict on each issued key, and acts on it.
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { recordEvent } from "@/lib/server/accounts/events";
import { database, type Queries } from "@/lib/server/database";
import type { CertificateAuthority, IssuedKey } from "@/lib/server/generated/client";
import { allowsSelfSigned } from "@/lib/server/keys/trust";
import { settings } from "@/lib/server/settings";
import type { Link } from "../pki/scopes";
import { assess, NEVER, type Verdict } from "./assess";
import { noteCompromises } from "./memory";

export const BATCH_KEYS = 500;

/** The named authority, or all of them, oldest first. */
export async function findAuthorities(name?: string): Promise<CertificateAuthority[]> {
  const found = await database().certificateAuthority.findMany({
    where: { name },
    orderBy: [{ createdAt: "asc" }, { name: "asc" }],
  });
  if (name === undefined || found.length > 0) return found;
  throw new ECPAuthError("not_found", `There is no authority ${JSON.stringify(name)}.`);
}

/**
 * Verdicts are written and lists are swapped under this lock, so a key that enrols during a
 * refresh either sees the new list or is seen by the refresh.
 */
export async function lockAuthority(queries: Queries, name: string): Promise<CertificateAuthority> {
  await queries.$executeRaw`
    SELECT FROM certificate_authorities WHERE name = ${name} FOR NO KEY UPDATE`;
  const authority = await queries.certificateAuthority.findUnique({ where: { name } });
  if (!authority) throw new ECPAuthError("untrusted_certificate", `${name} has just been removed.`);
  return authority;
}

export function linksOf({ links }: Pick<IssuedKey, "links">): Link[] {
  return links as unknown as Link[];
}

export function requireGood({ standing, currentUntil }: Verdict, now: Date): void {
  if (standing !== "good") throw new ECPAuthError("certificate_revoked");
  if (!isBefore(now, addSeconds(currentUntil, settings().ECP_REVOCATION_GRACE_SECONDS))) {
    throw new ECPAuthError("revocation_unavailable");
  }
}

/** Tells the operator of a holder about whom no source has ever spoken, until one does. */
export async function noteCoverage(
  { name, uncoveredSerial }: CertificateAuthority,
  serial: string | undefined,
  { standing, currentUntil }: Verdict,
): Promise<void> {
  const isUncovered = standing === "good" && +currentUntil === +NEVER;
  if (!isUncovered && serial !== uncoveredSerial) return;
  const data = { uncoveredSerial: isUncovered ? serial : null };
  await database().certificateAuthority.updateMany({ where: { name }, data });
}

/** Judges a batch of keys anew. A revocation is final, so those keys are left out. */
export async function updateStandings(
  name: string,
  keyId: { equals: string } | { gt: string } | { in: string[] },
  now: Date,
): Promise<(Verdict & { keyId: string })[]> {
  const judged = await database().$transaction(async (queries) => {
    const authority = await lockAuthority(queries, name);
    const keys = await queries.issuedKey.findMany({
      where: { authority: name, keyId, standing: { in: ["good", "held"] } },
      select: { keyId: true, links: true, standing: true },
      orderBy: { keyId: "asc" },
      take: BATCH_KEYS,
    });
    const judge = await assess(queries, authority, keys.flatMap(linksOf), now);
    const judged = keys.map((it) => ({ keyId: it.keyId, was: it.standing, ...judge(linksOf(it)) }));
    await queries.$executeRaw`
      UPDATE issued_keys SET standing = new.standing, check_at = new."checkAt"
      FROM json_to_recordset(${JSON.stringify(judged)}::json)
        AS new ("keyId" uuid, standing text, "checkAt" timestamp)
      WHERE key_id = new."keyId"
        AND (issued_keys.standing, check_at) <> (new.standing, new."checkAt")`;
    return judged;
  });
  const barred = judged.filter(({ was, standing }) => standing !== "good" && standing !== was);
  if (barred.length > 0) await endSessions(barred, now);
  return judged;
}

export async function updateAllStandings(name: string, now: Date): Promise<void> {
  await noteCompromises();
  let after: string | undefined = "00000000-0000-0000-0000-000000000000";
  while (after) after = (await updateStandings(name, { gt: after }, now)).at(-1)?.keyId;
}

/** `findSession` refuses them already. Their rows go too, or the end of a hold would revive them. */
async function endSessions(barred: { keyId: string }[], now: Date): Promise<void> {
  const keyIds = barred.map(({ keyId }) => keyId);
  const sponsored = allowsSelfSigned() ? [] : [{ sponsorId: { in: keyIds } }];
  const key = { OR: [{ id: { in: keyIds } }, ...sponsored] };
  await database().session.deleteMany({ where: { key } });
  const keys = await database().key.findMany({
    where: { id: { in: keyIds }, revokedAt: null },
    select: { name: true, user: { select: { id: true, username: true } } },
  });
  for (const { name, user } of keys) {
    await recordEvent("certificate_revoked", user, name, { address: "", userAgent: "", now });
  }
}
