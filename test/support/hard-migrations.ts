export const GROUNDWORK = {
  name: "90000000000000_groundwork",
  sql: "CREATE TYPE trial_mood AS ENUM ('calm'); CREATE TABLE trials (body text, mood trial_mood)",
};

/** Prisma accepts each after GROUNDWORK. Its `proof` gives one row once it has been applied. */
export const HARD_MIGRATIONS = [
  {
    name: "90000000000001_enum_default",
    sql: `ALTER TYPE trial_mood ADD VALUE 'glad';
      ALTER TABLE trials ALTER COLUMN mood SET DEFAULT 'glad';`,
    proof: "SELECT FROM pg_attrdef WHERE pg_get_expr(adbin, adrelid) LIKE '%glad%'",
  },
  {
    name: "90000000000002_two_concurrent_indexes",
    // The pause lets a second instance start waiting.
    sql: `CREATE INDEX CONCURRENTLY trials_a ON trials (body);
      SELECT pg_sleep(0.3);
      CREATE UNIQUE INDEX CONCURRENTLY trials_b ON trials (mood);`,
    proof: "SELECT FROM pg_index WHERE indexrelid = 'trials_b'::regclass AND indisvalid",
  },
  {
    name: "90000000000003_own_commit",
    sql: `BEGIN; CREATE TYPE trial_size AS ENUM ('small'); COMMIT;
      ALTER TYPE trial_size ADD VALUE 'large';
      CREATE TABLE trial_sizes (size trial_size DEFAULT 'large');`,
    proof: "SELECT 'trial_sizes'::regclass",
  },
  {
    name: "90000000000004_semicolons_in_quotes",
    sql: String.raw`-- it's a comment; with a quote
      CREATE FUNCTION trial_text() RETURNS text LANGUAGE plpgsql
        AS $body$ BEGIN RETURN $$a;$$; END $body$;
      /* nested /* comments; */ too; */
      CREATE INDEX CONCURRENTLY "trials;c" ON trials (body) WHERE body <> 'it''s;\';
      CREATE TABLE trial_texts AS SELECT trial_text() || E'\';' AS a$b$;
      -- the end`,
    proof: "SELECT FROM trial_texts WHERE a$b$ = 'a;'';'",
  },
  {
    name: "90000000000005_semicolons_in_bodies",
    sql: `BEGIN;
      CREATE FUNCTION trial_one() RETURNS int
        BEGIN ATOMIC SELECT 0; SELECT CASE WHEN true THEN 1 END; END;
      CREATE RULE trial_rule AS ON DELETE TO trials DO ALSO (SELECT 1; NOTIFY trials);
      COMMIT;`,
    proof: "SELECT WHERE trial_one() = 1",
  },
  {
    name: "90000000000006_commit_in_a_block",
    sql: "DO $$ BEGIN CREATE TABLE trial_batches (); COMMIT; END $$;",
    proof: "SELECT 'trial_batches'::regclass",
  },
  {
    name: "90000000000007_deferred_check",
    sql: `CREATE TABLE trial_tree (id int PRIMARY KEY, parent int REFERENCES trial_tree INITIALLY DEFERRED);
      INSERT INTO trial_tree VALUES (1, 1);
      ALTER TABLE trial_tree ADD COLUMN label text;`,
    proof: "SELECT label FROM trial_tree",
  },
];
