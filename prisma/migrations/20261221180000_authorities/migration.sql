ALTER TABLE "receipts" ADD COLUMN     "chain" TEXT;

ALTER TABLE "kept_receipts" ADD COLUMN     "chain" TEXT;

CREATE TABLE "certificate_authorities" (
    "name" TEXT NOT NULL,
    "certificate" TEXT NOT NULL,
    "intermediates" TEXT[],
    "identity_field" TEXT NOT NULL,
    "policies" TEXT[],
    "crl_urls" TEXT[],
    "ocsp_urls" TEXT[],
    "created_at" TIMESTAMP(3) NOT NULL,
    "lists_due_at" TIMESTAMP(3) NOT NULL,
    "answers_due_at" TIMESTAMP(3) NOT NULL,
    "refreshed_at" TIMESTAMP(3),
    "list_problems" TEXT[],
    "responder_problem" TEXT,

    CONSTRAINT "certificate_authorities_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "verified_identities" (
    "authority" TEXT NOT NULL,
    "identifier" TEXT NOT NULL,
    "user_id" UUID NOT NULL,

    CONSTRAINT "verified_identities_pkey" PRIMARY KEY ("authority","identifier")
);

CREATE TABLE "issued_keys" (
    "key_id" UUID NOT NULL,
    "authority" TEXT NOT NULL,
    "identifier" TEXT NOT NULL,
    "holder" TEXT NOT NULL,
    "chain" TEXT NOT NULL,
    "links" JSONB NOT NULL,
    "standing" TEXT NOT NULL,
    "check_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "issued_keys_pkey" PRIMARY KEY ("key_id")
);

CREATE TABLE "revocation_lists" (
    "id" SERIAL NOT NULL,
    "authority" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "issuer" TEXT NOT NULL,
    "scopes" TEXT[],
    "number" TEXT,
    "base_number" TEXT,
    "this_update" TIMESTAMP(3) NOT NULL,
    "next_update" TIMESTAMP(3) NOT NULL,
    "size_bytes" INTEGER NOT NULL,
    "entry_count" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "revocation_lists_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "revocation_entries" (
    "list_id" INTEGER NOT NULL,
    "serial" TEXT NOT NULL,
    "status" TEXT NOT NULL,

    CONSTRAINT "revocation_entries_pkey" PRIMARY KEY ("list_id","serial")
);

CREATE TABLE "ocsp_answers" (
    "authority" TEXT NOT NULL,
    "link_id" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "this_update" TIMESTAMP(3) NOT NULL,
    "current_until" TIMESTAMP(3) NOT NULL,
    "check_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ocsp_answers_pkey" PRIMARY KEY ("authority","link_id")
);

CREATE UNIQUE INDEX "verified_identities_user_id_authority_key" ON "verified_identities"("user_id", "authority");

CREATE INDEX "issued_keys_authority_key_id_idx" ON "issued_keys"("authority", "key_id");

ALTER TABLE "verified_identities" ADD CONSTRAINT "verified_identities_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "issued_keys" ADD CONSTRAINT "issued_keys_key_id_fkey" FOREIGN KEY ("key_id") REFERENCES "keys"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ocsp_answers" ADD CONSTRAINT "ocsp_answers_authority_fkey" FOREIGN KEY ("authority") REFERENCES "certificate_authorities"("name") ON DELETE CASCADE ON UPDATE CASCADE;

