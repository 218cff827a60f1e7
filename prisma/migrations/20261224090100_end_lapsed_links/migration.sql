-- A link ends when its maker is disabled or loses the role, which may have happened already.
DELETE FROM "reset_links" WHERE "issuer_id" IS NOT NULL AND "issuer_id" NOT IN (
  SELECT u."id" FROM "users" u JOIN "role_grants" g ON g."user_id" = u."id"
  WHERE g."role" = 'admin' AND u."disabled_at" IS NULL
);

DELETE FROM "invite_links" WHERE "issuer_id" IS NOT NULL AND "issuer_id" NOT IN (
  SELECT u."id" FROM "users" u JOIN "role_grants" g ON g."user_id" = u."id"
  WHERE g."role" = 'admin' AND u."disabled_at" IS NULL
);
