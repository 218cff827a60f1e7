// Writes the verdict on each issued key, and acts on it.
import { ECPAuthError } from "@/lib/protocol/errors";
import type { NamedKey } from "@/lib/protocol/events";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { announce, storeEvent, type More } from "@/lib/server/accounts/events";
import { nameEndedSessions } from "@/lib/server/accounts/side-effects";
import { withoutRequest, type User } from "@/lib/server/context";
import { database, type Queries } from "@/lib/server/database";
import type { CertificateAuthority, IssuedKey } from "@/lib/server/generated/client";
import { HeldError } from "@/lib/server/keys/key-verdict";
import { allowsSelfSigned } from "@/lib/server/keys/trust";
import { settings } from "@/lib/server/settings";
import type { Link } from "../pki/scopes";
import { assess, NEVER, type Standing, type Verdict } from "./assess";
import { noteCompromises } from "./memory";

export const BATCH_KEYS = 500;
/** Few enough for one transaction, in which each gets an entry in the log. */
const KEYS_BARRED_AT_ONCE = 20;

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
  await lockIfPresent(queries, name);
  const authority = await queries.certificateAuthority.findUnique({ where: { name } });
  if (!authority) throw new ECPAuthError("untrusted_certificate", `${name} has just been removed.`);
  return authority;
}

export async function lockIfPresent(queries: Queries, name: string): Promise<void> {
  await queries.$executeRaw`
    SELECT FROM certificate_authorities WHERE name = ${name} FOR NO KEY UPDATE`;
}

export function linksOf({ links }: Pick<IssuedKey, "links">): Link[] {
  return links as unknown as Link[];
}

export function requireGood({ standing, currentUntil }: Verdict, now: Date): void {
  if (standing === "held") throw new HeldError();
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

type Judged = Verdict & { keyId: string; was: string };
type KeyIds = { equals: string } | { gt: string } | { in: string[] };

const isNewlyBarred = ({ was, standing }: Judged): boolean =>
  standing !== "good" && standing !== was;

/** Judges a batch of keys anew. A revocation is final, so those keys are left out. */
export async function updateStandings(
  name: string,
  keyId: KeyIds,
  now: Date,
): Promise<(Verdict & { keyId: string })[]> {
  const judged = await database().$transaction(async (queries) => {
    const judged = await judgeKeys(queries, name, keyId, now);
    // A key that is yet to be barred is due at once, so that it signs nothing even if that fails.
    const due = (it: Judged): Judged => ({ ...it, standing: it.was as Standing, checkAt: NEVER });
    await writeVerdicts(
      queries,
      judged.map((it) => (isNewlyBarred(it) ? due(it) : it)),
    );
    return judged;
  });
  const barred = judged.filter(isNewlyBarred).map(({ keyId }) => keyId);
  while (barred.length > 0) await barKeys(name, barred.splice(0, KEYS_BARRED_AT_ONCE), now);
  return judged;
}

async function judgeKeys(
  queries: Queries,
  name: string,
  keyId: KeyIds,
  now: Date,
): Promise<Judged[]> {
  const authority = await lockAuthority(queries, name);
  const keys = await queries.issuedKey.findMany({
    where: { authority: name, keyId, standing: { in: ["good", "held"] } },
    select: { keyId: true, links: true, standing: true },
    orderBy: { keyId: "asc" },
    take: BATCH_KEYS,
  });
  const judge = await assess(queries, authority, keys.flatMap(linksOf), now);
  return keys.map((it) => ({ keyId: it.keyId, was: it.standing, ...judge(linksOf(it)) }));
}

async function writeVerdicts(queries: Queries, judged: Judged[]): Promise<void> {
  await queries.$executeRaw`
    UPDATE issued_keys SET standing = new.standing, check_at = new."checkAt"
    FROM json_to_recordset(${JSON.stringify(judged)}::json)
      AS new ("keyId" uuid, standing text, "checkAt" timestamp)
    WHERE key_id = new."keyId"
      AND (issued_keys.standing, check_at) <> (new.standing, new."checkAt")`;
}

/**
 * The verdict, the end of the keys' sessions and the entries in the log are one change. Otherwise
 * the end of a hold could revive a session. The accounts are locked before the authority, as at an
 * enrolment, so the keys are judged once more.
 */
async function barKeys(name: string, keyIds: string[], now: Date): Promise<void> {
  const context = withoutRequest(now);
  const events = await database().$transaction(async (queries) => {
    await queries.$executeRaw`
      SELECT FROM users WHERE id IN (SELECT user_id FROM keys WHERE id = ANY(${keyIds}::uuid[]))
      ORDER BY id FOR NO KEY UPDATE`;
    const judged = await judgeKeys(queries, name, { in: keyIds }, now);
    await writeVerdicts(queries, judged);

    const events: Parameters<typeof announce>[] = [];
    for (const { keyId, standing } of judged.filter(isNewlyBarred)) {
      const ended = await queries.$queryRaw<{ address: string; userAgent: string }[]>`
        DELETE FROM sessions WHERE key_id IN (
          SELECT id FROM keys
          WHERE id = ${keyId}::uuid OR (sponsor_id = ${keyId}::uuid AND NOT ${allowsSelfSigned()}))
        RETURNING address, user_agent AS "userAgent"`;
      const [key] = await queries.$queryRaw<(User & NamedKey)[]>`
        SELECT u.id, username, name, fingerprint FROM keys k JOIN users u ON u.id = user_id
        WHERE k.id = ${keyId}::uuid AND revoked_at IS NULL`;
      if (!key) continue;
      const more: More = {
        key,
        standing: standing === "held" ? "held" : "revoked",
        actor: { kind: "authority", name },
        ...nameEndedSessions(ended),
      };
      events.push(["certificate_revoked", key, key.name, context, more]);
    }
    for (const event of events) await storeEvent(queries, ...event);
    return events;
  });
  for (const event of events) announce(...event);
}

export async function updateAllStandings(name: string, now: Date): Promise<void> {
  await noteCompromises();
  let after: string | undefined = "00000000-0000-0000-0000-000000000000";
  while (after) after = (await updateStandings(name, { gt: after }, now)).at(-1)?.keyId;
}
