import { addSeconds } from "@/lib/protocol/time";
import type { Context } from "../context";
import { database, queryPrepared } from "../database";
import { Prisma } from "../generated/client";
import { countRequest, perAddress } from "../limits/rate-limit";
import { checkUsage, type Usage } from "../limits/usage";
import { settings } from "../settings";
import { checkNonce, newChallenge, type Challenge, type SpentNonce } from "./challenge-rules";

/** Counts the request and stores the nonce in one round trip. */
export async function issueChallenge(context: Context): Promise<Challenge> {
  const { nonce, nonce_id } = newChallenge();
  const expiresAt = addSeconds(context.now, settings().ECP_NONCE_LIFETIME_SECONDS);
  const rateLimit = perAddress("challenge", context);

  const [usage] = await queryPrepared<[Usage]>`
    WITH usage AS (${countRequest(rateLimit, context.now)}),
    stored AS (
      INSERT INTO nonces (id, value, expires_at)
      SELECT ${nonce_id}, ${nonce}, ${expiresAt} FROM usage WHERE count <= ${rateLimit.limit}
    )
    SELECT count, "expiresAt" FROM usage`;
  checkUsage(usage, rateLimit, context.now);
  return { nonce, nonce_id };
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
