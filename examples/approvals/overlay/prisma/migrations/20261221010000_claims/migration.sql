CREATE TYPE "ClaimStatus" AS ENUM ('APPROVED');

CREATE TABLE "claims" (
    "id" UUID NOT NULL,
    "owner_id" UUID NOT NULL,
    "title" TEXT NOT NULL,
    "amount" INTEGER NOT NULL,
    "status" "ClaimStatus" NOT NULL,
    "scan" BYTEA,
    "receipt_id" UUID,

    CONSTRAINT "claims_pkey" PRIMARY KEY ("id")
);

ALTER TABLE "claims" ADD CONSTRAINT "claims_owner_id_fkey" FOREIGN KEY ("owner_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
