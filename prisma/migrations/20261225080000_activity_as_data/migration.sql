ALTER TABLE "activity"
    ADD COLUMN "actor" TEXT NOT NULL DEFAULT 'user',
    ADD COLUMN "actor_id" UUID,
    ADD COLUMN "actor_name" TEXT,
    ADD COLUMN "username" TEXT,
    ADD COLUMN "data" JSONB,
    ALTER COLUMN "user_id" DROP NOT NULL;

-- An entry without an address was not the user's own. An administrator's name ends its detail.
UPDATE "activity" SET
    "actor" = CASE
        WHEN "type" = 'certificate_revoked' THEN 'authority'
        WHEN "type" = 'certificate_expiring' THEN 'site'
        WHEN "detail" ~ '(^|, )by [^ ]+$' THEN 'administrator'
        ELSE 'operator'
    END
WHERE "address" = '';

UPDATE "activity" SET
    "username" = (SELECT "username" FROM "users" WHERE "id" = "user_id"),
    "actor_name" = CASE WHEN "actor" = 'administrator' THEN substring("detail" FROM '[^ ]+$') END
WHERE "actor" IN ('administrator', 'operator');

-- An invitation is on the account of the administrator who made it, and its detail is the new name.
UPDATE "activity" SET
    "actor" = 'administrator',
    "actor_id" = "user_id",
    "actor_name" = (SELECT "username" FROM "users" WHERE "id" = "user_id"),
    "username" = "detail"
WHERE "type" IN ('user_invited', 'invitation_cancelled');

CREATE INDEX "activity_actor_idx" ON "activity"("actor");

CREATE INDEX "activity_type_idx" ON "activity"("type");
