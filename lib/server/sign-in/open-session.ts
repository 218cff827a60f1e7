// Each of these waits for any change to the account, and writes nothing if that change has
// outdated what its caller checked.
import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Context, User } from "../context";
import { queryPrepared, type Queries } from "../database";
import { Prisma } from "../generated/client";
import { findDelay } from "./passwords";
import { createToken } from "./sessions";

export interface OpenedSession {
  id: string;
  user: User;
  /** The cookie's value. Only its HMAC is stored. */
  token: string;
}

type Checked = User & { passwordVersion: number };

/**
 * Ends a sign-in: counts the right password, which a delay that has just begun overrules, and
 * writes the session and the activity entry, all in one round trip.
 */
export async function openSignIn(
  user: Checked,
  key: { id: string },
  context: Context,
): Promise<OpenedSession> {
  const { address, userAgent, now } = context;
  const { token, tokenHash } = createToken();
  const [opened] = await queryPrepared<{ id: string }[]>`
    WITH account AS (
      ${selectAccount(user)} AND (throttled_until IS NULL OR throttled_until <= ${now})
      FOR NO KEY UPDATE
    ), counted AS (
      UPDATE users SET failed_attempts = 0, throttled_until = NULL FROM account
      WHERE users.id = account.id AND account.failed_attempts > 0
    ), ${insertSession(key, tokenHash, context)}, entry AS (
      INSERT INTO activity (user_id, type, detail, address, user_agent, created_at, data)
      SELECT user_id, 'signed_in', name, ${address}, ${userAgent}, ${now},
        jsonb_build_object('key', jsonb_build_object('name', name, 'fingerprint', fingerprint))
      FROM used
    ) SELECT id FROM opened`;
  const delay = !opened && (await findDelay(user.id));
  if (delay && now < delay) throw new ThrottledError("too_many_attempts", delay, now);
  return toSession(opened, user, token);
}

/** As part of a larger change, such as a registration, which writes its own activity entry. */
export async function openSession(
  user: Checked,
  key: { id: string },
  context: Context,
  queries: Queries,
): Promise<OpenedSession> {
  const { token, tokenHash } = createToken();
  const [opened] = await queries.$queryRaw<{ id: string }[]>`
    WITH account AS (${selectAccount(user)} FOR NO KEY UPDATE),
    ${insertSession(key, tokenHash, context)} SELECT id FROM opened`;
  return toSession(opened, user, token);
}

function selectAccount({ id, passwordVersion }: Checked): Prisma.Sql {
  return Prisma.sql`
    SELECT id, is_passkey_only, failed_attempts FROM users
    WHERE id = ${id}::uuid AND password_version = ${passwordVersion} AND disabled_at IS NULL`;
}

function insertSession(key: { id: string }, tokenHash: string, context: Context): Prisma.Sql {
  const { address, userAgent, now } = context;
  return Prisma.sql`used AS (
      UPDATE keys SET last_used_at = ${now} FROM account
      WHERE keys.id = ${key.id}::uuid AND user_id = account.id AND revoked_at IS NULL
        AND (credential_id IS NOT NULL OR NOT is_passkey_only)
      RETURNING keys.id, user_id, name, fingerprint,
        CASE WHEN credential_id IS NOT NULL THEN keys.id END AS passkey_id
    ), opened AS (
      INSERT INTO sessions (token_hash, user_id, key_id, passkey_id, address, user_agent,
        created_at, last_seen_at, proved_at, passkey_proved_at)
      SELECT ${tokenHash}, user_id, id, passkey_id, ${address}, ${userAgent},
        ${now}, ${now}, ${now}, ${now} FROM used
      RETURNING id
    )`;
}

function toSession(opened: { id: string } | undefined, user: User, token: string): OpenedSession {
  if (!opened) throw new ECPAuthError("signed_out", phrase("reasons.accountChanged"));
  return { id: opened.id, user: { id: user.id, username: user.username }, token };
}
