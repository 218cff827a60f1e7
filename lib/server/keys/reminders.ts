import type { NamedKey } from "@/lib/protocol/events";
import { RENEWAL_NOTICE_DAYS } from "@/lib/protocol/limits";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { changeAccount } from "../accounts/change-account";
import { withoutRequest, type User } from "../context";
import { queryRows } from "../database";

/** Raises `certificate_expiring` once for each key and deadline, on whichever instance is first. */
export async function remindOfEndingKeys(now: Date): Promise<void> {
  const due = await queryRows<(User & NamedKey & { keyId: string; endsAt: Date })[]>`
    SELECT u.id, username, k.id AS "keyId", name, fingerprint, not_after AS "endsAt"
    FROM keys k JOIN users u ON u.id = user_id LEFT JOIN issued_keys ON key_id = k.id
    WHERE not_after BETWEEN ${now} AND ${addSeconds(now, RENEWAL_NOTICE_DAYS * SECONDS_PER_DAY)}
      AND reminded_of IS DISTINCT FROM not_after AND revoked_at IS NULL AND disabled_at IS NULL
      AND coalesce(standing, 'good') = 'good'`;
  for (const { keyId, name, fingerprint, endsAt, ...user } of due) {
    await changeAccount({ user, context: withoutRequest(now) }, async (queries, record) => {
      const isFirst = await queries.$executeRaw`
        UPDATE keys SET reminded_of = not_after
        WHERE id = ${keyId}::uuid AND not_after = ${endsAt} AND reminded_of IS DISTINCT FROM not_after`;
      const key = { name, fingerprint };
      if (isFirst) record("certificate_expiring", name, { key, endsAt, actor: { kind: "site" } });
    });
  }
}
