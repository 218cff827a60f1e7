import { hash, verify } from "@node-rs/argon2";
import { features } from "@/features/server";
import { ECPAuthError, ThrottledError } from "@/lib/protocol/errors";
import { checkNewPassword as checkStrength } from "@/lib/protocol/secret-strength";
import type { User } from "../context";
import { database, queryPrepared, type Queries } from "../database";

// OWASP's settings for Argon2id, which is the library's default variant.
const ARGON2 = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

// The fifth wrong password in a row starts a delay, and each further one doubles it.
const FREE_ATTEMPTS = 4;
const FIRST_DELAY_SECONDS = 15;
const MAX_DELAY_SECONDS = 15 * 60;

/** The hash of an account that has no password. */
export const UNUSABLE_HASH = "!";

export const UNTHROTTLED = { failedAttempts: 0, throttledUntil: null };

export interface PasswordState {
  id: string;
  passwordHash: string;
  passwordVersion: number;
  throttledUntil: Date | null;
}

export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize("NFC"), ARGON2);
}

/**
 * Devices differ on whether "é" is one code point or two. `hashPassword` settles on NFC (RFC 8265,
 * 4.2), but a stored hash may be of either form, or of a mix that only its own keyboard types.
 */
export async function verifyPassword(passwordHash: string, password: string): Promise<boolean> {
  const forms = new Set([password.normalize("NFC"), password, password.normalize("NFD")]);
  // All of them, or in a burst the right guess would finish before any wrong one is counted.
  return (await Promise.all([...forms].map((form) => matches(passwordHash, form)))).includes(true);
}

async function matches(passwordHash: string, password: string): Promise<boolean> {
  if (isOwnHash(passwordHash)) return verify(passwordHash, password);
  if (passwordHash === UNUSABLE_HASH) return false;
  if (!features.importedHashes) throw new ECPAuthError("feature_removed");
  return (await features.importedHashes()).verifyHash(passwordHash, password);
}

function isOwnHash(passwordHash: string): boolean {
  return passwordHash.startsWith("$argon2");
}

/** The page's rules, then the server's own. It can ask another host, so rate-limit its callers. */
export async function checkNewPassword(password: string, username: string): Promise<void> {
  await checkStrength(password, username);
  await (await features.passwordScreen?.())?.screenPassword(password);
}

/** Also ends a pending reset link, with which its holder could undo this. */
export async function storePassword(
  queries: Queries,
  userId: string,
  passwordHash: string,
): Promise<User & { passwordVersion: number }> {
  await queries.resetLink.deleteMany({ where: { userId } });
  return queries.user.update({
    where: { id: userId },
    data: { passwordHash, passwordVersion: { increment: 1 }, ...UNTHROTTLED },
    select: { id: true, username: true, passwordVersion: true },
  });
}

/**
 * Checks a password under the account's throttle. Call it only for someone who has shown the key,
 * or strangers could lock the owner out.
 */
export async function checkPassword(
  user: PasswordState,
  password: string,
  now: Date,
): Promise<void> {
  await refuseWrongPassword(user, password, now);
  await settleAttempt(user.id, true, now);
}

/** A right password is yet to be counted, and the caller must give nothing away before that. */
export async function refuseWrongPassword(
  user: PasswordState,
  password: string,
  now: Date,
): Promise<void> {
  // Negated, so that a time that cannot be read counts as a delay.
  if (user.throttledUntil !== null && !(user.throttledUntil <= now)) {
    throw new ThrottledError("too_many_attempts", user.throttledUntil, now);
  }
  const isRight = await verifyPassword(user.passwordHash, password);
  if (isRight && isOwnHash(user.passwordHash)) return;
  await settleAttempt(user.id, isRight, now);
  if (!isRight) throw new ECPAuthError("wrong_password");

  // An imported hash gives way to one of ours.
  await database().user.updateMany({
    where: { id: user.id, passwordHash: user.passwordHash },
    data: { passwordHash: await hashPassword(password) },
  });
}

/**
 * Counts the attempt, unless others have started a delay while this one was being hashed. Then
 * its verdict is withheld, right or wrong, so guessing in parallel gains nothing. It goes straight
 * to the pool, as `openSignIn` does, so that a right guess cannot overtake it.
 */
async function settleAttempt(userId: string, isRight: boolean, now: Date): Promise<void> {
  const [counted] = await queryPrepared`
    UPDATE users SET
      failed_attempts = CASE WHEN ${isRight} THEN 0 ELSE failed_attempts + 1 END,
      throttled_until = CASE WHEN NOT ${isRight} AND failed_attempts >= ${FREE_ATTEMPTS} THEN
        ${now}::timestamp + interval '1 second' * least(
          ${MAX_DELAY_SECONDS},
          ${FIRST_DELAY_SECONDS} * 2 ^ least(failed_attempts - ${FREE_ATTEMPTS}, 30))
      END
    WHERE id = ${userId}::uuid AND (throttled_until IS NULL OR throttled_until <= ${now})
    RETURNING id`;
  if (!counted)
    throw new ThrottledError("too_many_attempts", (await findDelay(userId)) ?? now, now);
}

export async function findDelay(userId: string): Promise<Date | null | undefined> {
  return (await database().user.findUnique({ where: { id: userId } }))?.throttledUntil;
}
