import { randomBytes, randomInt } from "node:crypto";
import { NonceExpiredError, NonceNotFoundError } from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import type { Context } from "../context";
import { database, queryPrepared } from "../database";
import { Prisma } from "../generated/client";
import { checkUsage, countRequest, perAddress, type Usage } from "../limits/rate-limit";
import { settings } from "../settings";

export interface Challenge {
  nonce: string;
  nonce_id: number;
}

export interface SpentNonce {
  nonce: string;
  expiresAt: Date;
}

/** Counts the request and stores the nonce in one round trip. */
export async function issueChallenge(context: Context): Promise<Challenge> {
  const nonce = randomBytes(32).toString("hex");
  // Random, so that nobody can guess another's challenge and use it up.
  const id = randomInt(1, 2 ** 48);
  const expiresAt = addSeconds(context.now, settings().ECP_NONCE_LIFETIME_SECONDS);
  const rateLimit = perAddress("challenge", context);

  const [usage] = await queryPrepared<[Usage]>`
    WITH usage AS (${countRequest(rateLimit, context.now)}),
    stored AS (
      INSERT INTO nonces (id, value, expires_at)
      SELECT ${id}, ${nonce}, ${expiresAt} FROM usage WHERE count <= ${rateLimit.limit}
    )
    SELECT count, "expiresAt" FROM usage`;
  checkUsage(usage, rateLimit, context.now);
  return { nonce, nonce_id: id };
}

/** Uses up a challenge, whatever comes of the attempt, and gives its nonce. */
export async function consumeNonce(id: number, now: Date): Promise<string> {
  const [spent] = await database().$queryRaw<SpentNonce[]>(spendNonce(id, now));
  return checkNonce(spent, now);
}

/** Of any number of simultaneous runs, exactly one gets the row. */
export function spendNonce(id: number, now: Date): Prisma.Sql {
  return Prisma.sql`
    UPDATE nonces SET used_at = ${now} WHERE id = ${id} AND used_at IS NULL
    RETURNING value AS nonce, expires_at AS "expiresAt"`;
}

export function checkNonce(spent: SpentNonce | undefined, now: Date): string {
  if (!spent) throw new NonceNotFoundError();
  if (!isBefore(now, spent.expiresAt)) throw new NonceExpiredError();
  return spent.nonce;
}
