import { cache } from "react";
import { queryPrepared } from "../database";
import type { KeySummary } from "../keys/keys";
import { statusOf } from "../keys/renewal-rules";
import type { Session } from "../sign-in/sessions";

export interface Notices {
  keys: Pick<KeySummary, "id" | "name" | "fingerprint" | "notAfter" | "status">[];
  /** Their credential ids. */
  revokedPasskeys: string[];
  codesLeft: number;
  /** Whether the server made this session's key file, and the user has yet to save it. */
  isKeyHeld: boolean;
}

type Row = Omit<Notices["keys"][number], "status"> &
  Pick<Notices, "codesLeft" | "isKeyHeld"> & { revokedPasskey: string | null };

/** All that the protected layout shows of an account, in one query. */
export const readNotices = cache(async ({ id, user, context }: Session): Promise<Notices> => {
  const rows = await queryPrepared<Row[]>`
    SELECT id, name, fingerprint, not_after AS "notAfter",
      CASE WHEN revoked_at IS NOT NULL THEN credential_id END AS "revokedPasskey",
      (SELECT count(*)::int FROM recovery_codes WHERE user_id = ${user.id}) AS "codesLeft",
      EXISTS (SELECT FROM held_files f WHERE f.session_id = ${id} AND f.name = 'private_key'
        AND f.expires_at > ${context.now}) AS "isKeyHeld"
    FROM keys
    WHERE user_id = ${user.id}
      AND (revoked_at IS NULL OR (credential_id IS NOT NULL AND NOT is_swapped))
    ORDER BY created_at`;
  return {
    keys: rows
      .filter(({ revokedPasskey }) => !revokedPasskey)
      .map((key) => ({ ...key, status: statusOf(key.notAfter, context.now) })),
    revokedPasskeys: rows.flatMap(({ revokedPasskey }) => revokedPasskey ?? []),
    codesLeft: rows[0]?.codesLeft ?? 0,
    isKeyHeld: rows[0]?.isKeyHeld ?? false,
  };
});
