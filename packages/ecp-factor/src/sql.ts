// Every value goes in and comes out as text, so no driver's own parsing of types matters.
import { storable } from "./server/storable";
import type { Store, StoredKey } from "./server/store";

type Rows = ArrayLike<object>;

/** Runs one statement with `$1`, `$2`… on PostgreSQL, and gives its rows or an object with `rows`. */
export type Query = (text: string, values: string[]) => PromiseLike<Rows | { rows: Rows }>;

const time = (place: number): string => `$${place}::text::timestamp`;
const milliseconds = (column: string): string => `(extract(epoch FROM ${column}) * 1000)::text`;
const dateOf = (text: string): Date => new Date(Math.round(Number(text)));

const INSERT_KEY = `
  INSERT INTO ecp_keys (user_id, fingerprint, spki, certificate, not_before, not_after)
  SELECT $1::text, $2::text, decode($3, 'hex'), $4::text, ${time(5)}, ${time(6)}`;
const OR_REPLACE = `
  ON CONFLICT (user_id) DO UPDATE SET (fingerprint, spki, certificate, not_before, not_after) =
    (excluded.fingerprint, excluded.spki, excluded.certificate, excluded.not_before, excluded.not_after)`;

function keyValues({ fingerprint, spki, certificate, notBefore, notAfter }: StoredKey): string[] {
  const dates = [notBefore.toISOString(), notAfter.toISOString()];
  return [fingerprint, Buffer.from(spki).toString("hex"), certificate, ...dates];
}

/** A store on the tables of `migration.sql` and `life-cycle.sql`. */
export function sqlStore(query: Query): Required<Store> {
  async function first<Column extends string>(
    text: string,
    ...values: string[]
  ): Promise<Record<Column, string> | undefined> {
    const result = await query(text, values);
    return ("rows" in result ? result.rows : result)[0] as Record<Column, string> | undefined;
  }

  return {
    async countRequest(bucket, { now, expiresAt }) {
      const row = await first<"count" | "until">(
        `INSERT INTO ecp_rate_limits AS r (bucket, count, expires_at) VALUES ($1, 1, ${time(3)})
         ON CONFLICT (bucket) DO UPDATE SET
           count = CASE WHEN r.expires_at > ${time(2)} THEN r.count + 1 ELSE 1 END,
           expires_at = CASE WHEN r.expires_at > ${time(2)} THEN r.expires_at ELSE ${time(3)} END
         RETURNING count::text, ${milliseconds("expires_at")} AS until`,
        storable(bucket),
        now.toISOString(),
        expiresAt.toISOString(),
      );
      if (!row) throw new Error("The query function of sqlStore must give the statement's rows.");
      return { count: Number(row.count), expiresAt: dateOf(row.until) };
    },

    async addNonce(id, { nonce, expiresAt }) {
      await first(
        `INSERT INTO ecp_nonces (id, nonce, expires_at) VALUES ($1::text::bigint, $2, ${time(3)})`,
        String(id),
        nonce,
        expiresAt.toISOString(),
      );
    },

    async takeNonce(id) {
      const row = await first<"nonce" | "until">(
        `DELETE FROM ecp_nonces WHERE id = $1::text::bigint
         RETURNING nonce, ${milliseconds("expires_at")} AS until`,
        String(id),
      );
      return row ? { nonce: row.nonce, expiresAt: dateOf(row.until) } : null;
    },

    async findKey(id) {
      const row = await first<"fingerprint" | "spki" | "certificate" | "since" | "until">(
        `SELECT fingerprint, encode(spki, 'hex') AS spki, certificate,
           ${milliseconds("not_before")} AS since, ${milliseconds("not_after")} AS until
         FROM ecp_keys WHERE user_id = $1`,
        storable(id),
      );
      if (!row) return null;
      const { fingerprint, certificate, since, until } = row;
      const spki = new Uint8Array(Buffer.from(row.spki, "hex"));
      return { fingerprint, spki, certificate, notBefore: dateOf(since), notAfter: dateOf(until) };
    },

    async saveKey(id, key, { replace }) {
      const text = `${INSERT_KEY} ${replace ? OR_REPLACE : "ON CONFLICT DO NOTHING"} RETURNING 1`;
      return Boolean(await first(text, storable(id), ...keyValues(key)));
    },

    async removeKey(id) {
      const text = "DELETE FROM ecp_keys WHERE user_id = $1 RETURNING 1";
      return Boolean(await first(text, storable(id)));
    },

    async removeExpired(now) {
      const row = await first<"count">(
        `WITH nonces AS (DELETE FROM ecp_nonces WHERE expires_at <= ${time(1)} RETURNING 1),
           counts AS (DELETE FROM ecp_rate_limits WHERE expires_at <= ${time(1)} RETURNING 1)
         SELECT ((SELECT count(*) FROM nonces) + (SELECT count(*) FROM counts))::text AS count`,
        now.toISOString(),
      );
      return Number(row?.count);
    },

    async findState(id) {
      const row = await first<"text" | "version">(
        "SELECT text, version::text FROM ecp_states WHERE user_id = $1",
        storable(id),
      );
      return row ? { text: row.text, version: Number(row.version) } : null;
    },

    // One statement, since two calls of `query` may get two connections.
    async saveState(id, { text, version }, key) {
      const values = [storable(id), ...(key ? keyValues(key) : []), text, String(version)];
      const [newText, newVersion] = [`$${values.length - 1}`, `$${values.length}::text::int`];
      const saveState =
        version === 1
          ? `INSERT INTO ecp_states (user_id, text, version) VALUES ($1, ${newText}, ${newVersion})
             ON CONFLICT DO NOTHING`
          : `UPDATE ecp_states SET text = ${newText}, version = ${newVersion}
             WHERE user_id = $1 AND version = ${newVersion} - 1`;
      const saveKey = key
        ? `${INSERT_KEY} FROM saved ${OR_REPLACE}`
        : "DELETE FROM ecp_keys WHERE user_id IN (SELECT user_id FROM saved)";
      const both = `WITH saved AS (${saveState} RETURNING user_id), done AS (${saveKey}) SELECT 1 FROM saved`;
      return Boolean(await first(both, ...values));
    },
  };
}
