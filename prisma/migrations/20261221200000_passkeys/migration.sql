ALTER TABLE "users" ADD COLUMN     "is_passkey_only" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "keys" ADD COLUMN     "cose_key" BYTEA,
ADD COLUMN     "credential_id" TEXT,
ADD COLUMN     "is_swapped" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "is_synced" BOOLEAN,
ADD COLUMN     "origin" TEXT,
ADD COLUMN     "rp_id" TEXT,
ADD COLUMN     "sign_count" BIGINT,
ADD COLUMN     "sponsor_id" UUID;

ALTER TABLE "sessions" ADD COLUMN     "passkey_id" UUID,
ADD COLUMN     "passkey_proved_at" TIMESTAMP(3);

ALTER TABLE "receipts" ADD COLUMN     "assertion" JSONB;

ALTER TABLE "kept_receipts" ADD COLUMN     "assertion" JSONB;

CREATE INDEX "keys_sponsor_id_idx" ON "keys"("sponsor_id");

ALTER TABLE "keys" ADD CONSTRAINT "keys_sponsor_id_fkey" FOREIGN KEY ("sponsor_id") REFERENCES "keys"("id") ON DELETE SET NULL ON UPDATE CASCADE;

