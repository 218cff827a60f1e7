ALTER TABLE "reset_links" ADD COLUMN     "issuer_id" UUID;

ALTER TABLE "invite_links" ADD COLUMN     "issuer_id" UUID;

ALTER TABLE "reset_links" ADD CONSTRAINT "reset_links_issuer_id_fkey" FOREIGN KEY ("issuer_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "invite_links" ADD CONSTRAINT "invite_links_issuer_id_fkey" FOREIGN KEY ("issuer_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The activity log tells who made each pending link: its entry has the link's own time.
UPDATE "reset_links" l SET "issuer_id" = u."id"
FROM "activity" a JOIN "users" u ON a."detail" = 'by ' || u."username"
WHERE a."type" = 'reset_link_issued' AND a."user_id" = l."user_id"
  AND a."created_at" = l."expires_at" - INTERVAL '1 hour';

UPDATE "invite_links" l SET "issuer_id" = a."user_id"
FROM "activity" a
WHERE a."type" = 'user_invited' AND a."detail" = l."username"
  AND a."created_at" = l."expires_at" - INTERVAL '7 days';
