import { createHmac, randomBytes } from "node:crypto";
import type { Identity } from "@/lib/protocol/identity";
import { addSeconds } from "@/lib/protocol/time";
import { announce, storeEvent } from "../accounts/events";
import type { Context, User } from "../context";
import { database, queryPrepared, type Queries } from "../database";
import type { Session as Stored } from "../generated/client";
import { findKeyFacts, JOIN_KEYS, KEY_FACTS, keyRules } from "../keys/key-facts";
import { judgeSignIn, type KeyFacts } from "../keys/key-verdict";
import { settings } from "../settings";
import { commit } from "../storage/commit";
import { siteRequiresPasskey } from "./passkey-rules";

/** A live sign-in, with the request that presented it. */
export interface Session<Request extends Context = Context> {
  id: string;
  user: User;
  roles: string[];
  /** Only if it was made with a key that an authority vouches for. */
  identity?: Identity;
  keyId: string;
  provedAt: Date;
  /** Only if it has shown a passkey, at its start or since. */
  passkey?: { provedAt: Date };
  /** When it ends, unless a later request puts the idle limit off. */
  expiresAt: Date;
  context: Request;
}

type Row = Pick<Session, "id" | "roles" | "provedAt"> &
  Pick<Stored, "createdAt" | "lastSeenAt" | "passkeyProvedAt"> &
  KeyFacts & { username: string; ownKeyId: string };

/** Reads the row each time, so that sign-out and revocation take effect at once. */
export async function findSession<Request extends Context>(
  token: string,
  context: Request,
): Promise<Session<Request> | null> {
  const { now } = context;
  const { seenAfter, createdAfter } = sessionCutoffs(now);
  const rows = await queryPrepared<Row[]>`
    SELECT s.id, s.key_id AS "ownKeyId", s.proved_at AS "provedAt", s.last_seen_at AS "lastSeenAt",
      s.created_at AS "createdAt", u.username, ${KEY_FACTS},
      CASE WHEN s.passkey_id IS NOT NULL THEN s.passkey_proved_at END AS "passkeyProvedAt",
      ARRAY(SELECT role FROM role_grants WHERE user_id = u.id ORDER BY role) AS roles
    FROM sessions s JOIN users u ON u.id = s.user_id ${JOIN_KEYS}
    WHERE s.token_hash = ${hashToken(token)} AND u.disabled_at IS NULL
      AND s.last_seen_at > ${seenAfter} AND s.created_at > ${createdAfter}`;
  const [row] = rows;
  if (!row || (siteRequiresPasskey() && !row.passkeyProvedAt)) return null;
  const { id, roles, ownKeyId: keyId, provedAt, userId, username, createdAt, lastSeenAt } = row;
  const { refusal, identity } = judgeSignIn(keyId, rows, keyRules(now));
  if (refusal) return null;
  const { ECP_SESSION_IDLE_SECONDS: idleSeconds, ECP_SESSION_MAX_SECONDS: maxSeconds } = settings();

  // Writing the time only now and then keeps most requests to a single read.
  const isDue = addSeconds(lastSeenAt, Math.min(60, idleSeconds / 10)) < now;
  if (isDue) await queryPrepared`UPDATE sessions SET last_seen_at = ${now} WHERE id = ${id}`;

  const idleEnd = addSeconds(isDue ? now : lastSeenAt, idleSeconds);
  const expiresAt = new Date(Math.min(+idleEnd, +addSeconds(createdAt, maxSeconds)));
  const user = { id: userId, username };
  const vouched = identity && { identity };
  const shown = row.passkeyProvedAt && { passkey: { provedAt: row.passkeyProvedAt } };
  return { id, user, roles, ...vouched, ...shown, keyId, provedAt, expiresAt, context };
}

/** Those of several that belong to a session here. A single one is left for `findSession` to judge. */
export async function keepOwnTokens(given: string[]): Promise<string[]> {
  const tokens = [...new Set(given)].filter((token) => /^[\w-]{43}$/.test(token));
  if (tokens.length < 2) return tokens;
  const stored = await queryPrepared<{ hash: string }[]>`
    SELECT token_hash AS hash FROM sessions WHERE token_hash = ANY(${tokens.map(hashToken)})`;
  return tokens.filter((token) => stored.some(({ hash }) => hash === hashToken(token)));
}

/**
 * Gives a sign-in a new token, which ends every copy of its cookie. If another holder of the cookie
 * was faster, it ends the sign-in, since nobody can tell which of the two is the owner.
 */
export async function renewToken({ id }: Session, presented: string): Promise<string | null> {
  const { token, tokenHash } = createToken();
  const where = { id, tokenHash: hashToken(presented) };
  const { count } = await database().session.updateMany({ where, data: { tokenHash } });
  if (count === 0) await database().session.deleteMany({ where: { id } });
  return count > 0 ? token : null;
}

export async function endSessionByToken(token: string, context: Context): Promise<void> {
  const where = { tokenHash: hashToken(token) };
  const isThere = async (): Promise<boolean> => (await database().session.count({ where })) === 0;
  const user = await commit(async (queries) => {
    // The account first, as every change locks it, and then its session.
    const [user] = await queries.$queryRaw<User[]>`
      SELECT u.id, username FROM users u JOIN sessions s ON s.user_id = u.id
      WHERE token_hash = ${where.tokenHash} FOR NO KEY UPDATE OF u`;
    const isEnded = user && (await queries.session.deleteMany({ where })).count > 0;
    if (isEnded) await storeEvent(queries, "signed_out", user, "", context);
    return { value: isEnded && user, isThere };
  });
  if (user) announce("signed_out", user, "", context);
}

/** `findSession` refuses them already. Their rows go too, or a new certificate would revive them. */
export async function endLapsedSessions(
  queries: Queries,
  userId: string,
  now: Date,
): Promise<void> {
  const keys = await findKeyFacts(userId, queries);
  const lapsed = keys.filter(({ keyId }) => judgeSignIn(keyId, keys, keyRules(now)).refusal);
  await queries.session.deleteMany({ where: { keyId: { in: lapsed.map(({ keyId }) => keyId) } } });
}

/** A session lives while it was both seen and made after these times. */
export function sessionCutoffs(now: Date): { seenAfter: Date; createdAfter: Date } {
  return {
    seenAfter: addSeconds(now, -settings().ECP_SESSION_IDLE_SECONDS),
    createdAfter: addSeconds(now, -settings().ECP_SESSION_MAX_SECONDS),
  };
}

export function createToken(): { token: string; tokenHash: string } {
  const token = randomBytes(32).toString("base64url");
  return { token, tokenHash: hashToken(token) };
}

/** Keyed, so that the database alone cannot make a cookie, and a new secret ends every sign-in. */
function hashToken(token: string): string {
  return createHmac("sha256", settings().AUTH_SECRET).update(token).digest("hex");
}
