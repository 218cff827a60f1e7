import type pg from "pg";
import { committedMigrations } from "./migrations";

const API_ROLES = ["anon", "anonymous", "authenticated", "authenticator", "web_anon"];

/**
 * The statements that would close the app's tables to a data API. The rule is that of the migration
 * `close_tables`. A table with row-level security has rules of its own.
 */
export async function findOpenTables(client: pg.Client): Promise<string[]> {
  const made = committedMigrations().flatMap(({ sql }) =>
    Array.from(sql.matchAll(/^CREATE TABLE "(\w+)"/gm), ([, name]) => name),
  );
  const { rows } = await client.query<{ revoke: string }>(
    `SELECT format('REVOKE ALL ON %s FROM %s;',
        string_agg(DISTINCT format('%I.%I', current_schema(), c.relname), ', '),
        coalesce(quote_ident(r.rolname), 'PUBLIC')) AS revoke
    FROM pg_class c
    CROSS JOIN LATERAL (SELECT c.relacl UNION ALL SELECT attacl FROM pg_attribute WHERE attrelid = c.oid) acl (items)
    CROSS JOIN aclexplode(acl.items) a LEFT JOIN pg_roles r ON r.oid = a.grantee
    WHERE c.relnamespace = to_regnamespace(quote_ident(current_schema()))
      AND c.relname = ANY($1) AND NOT c.relrowsecurity
      AND (r.oid IS NULL OR NOT r.rolbypassrls AND NOT pg_has_role(r.oid, c.relowner, 'USAGE')
        AND (r.rolname = ANY($2) OR NOT EXISTS (
          SELECT FROM pg_roles l WHERE l.rolcanlogin AND l.rolname <> ALL($2)
            AND pg_has_role(l.oid, r.oid, 'USAGE') AND NOT pg_has_role(l.oid, c.relowner, 'USAGE'))))
    GROUP BY r.rolname ORDER BY r.rolname`,
    [["_prisma_migrations", ...made], API_ROLES],
  );
  return rows.map(({ revoke }) => revoke);
}
