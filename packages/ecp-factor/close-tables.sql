-- Some hosts grant each new table to the roles of a data API, such as `anon`, which anyone on the
-- web can act as. This takes those grants back. A role that signs in to the database keeps its own,
-- and so does a group that it belongs to.
DO $$
DECLARE
    given record;
    login regrole;
    api CONSTANT name[] := '{anon,anonymous,authenticated,authenticator,web_anon}';
BEGIN
    FOR given IN
        SELECT c.oid::regclass AS relation, c.relowner, a.grantee,
            string_agg(DISTINCT a.privilege_type, ', ') AS privileges
        FROM pg_class c, aclexplode(c.relacl) a
        WHERE c.relnamespace = to_regnamespace(quote_ident(current_schema())) AND c.relname = ANY(
            '{ecp_keys, ecp_nonces, ecp_rate_limits, ecp_states}')
        GROUP BY 1, 2, 3
    LOOP
        IF given.grantee = 0 THEN
            -- The app's own role may have only what everyone has.
            FOR login IN SELECT oid FROM pg_roles WHERE rolcanlogin AND rolname <> ALL(api)
                AND NOT pg_has_role(oid, given.relowner, 'USAGE')
            LOOP
                EXECUTE format('GRANT %s ON %s TO %s', given.privileges, given.relation, login);
            END LOOP;
            EXECUTE format('REVOKE ALL ON %s FROM PUBLIC', given.relation);
        ELSIF EXISTS (
            SELECT FROM pg_roles r WHERE r.oid = given.grantee AND NOT r.rolbypassrls
                AND NOT pg_has_role(r.oid, given.relowner, 'USAGE')
                AND (r.rolname = ANY(api) OR NOT EXISTS (
                    SELECT FROM pg_roles l WHERE l.rolcanlogin AND l.rolname <> ALL(api)
                        AND pg_has_role(l.oid, r.oid, 'USAGE')
                        AND NOT pg_has_role(l.oid, given.relowner, 'USAGE')))
        ) THEN
            EXECUTE format('REVOKE ALL ON %s FROM %s CASCADE', given.relation, given.grantee::regrole);
        END IF;
    END LOOP;
END
$$;
