CREATE TABLE "ecp_keys" (
    "user_id" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "spki" BYTEA NOT NULL,
    "certificate" TEXT NOT NULL,
    "not_before" TIMESTAMP(3) NOT NULL,
    "not_after" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ecp_keys_pkey" PRIMARY KEY ("user_id")
);

CREATE TABLE "ecp_nonces" (
    "id" BIGINT NOT NULL,
    "nonce" TEXT NOT NULL,
    "expires_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ecp_nonces_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ecp_rate_limits" (
    "bucket" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "expires_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ecp_rate_limits_pkey" PRIMARY KEY ("bucket")
);

CREATE INDEX "ecp_nonces_expires_at_idx" ON "ecp_nonces"("expires_at");

CREATE INDEX "ecp_rate_limits_expires_at_idx" ON "ecp_rate_limits"("expires_at");
