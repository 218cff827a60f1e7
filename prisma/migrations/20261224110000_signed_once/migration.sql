CREATE TABLE "signed_once" (
    "action" TEXT NOT NULL,
    "thing" TEXT NOT NULL,
    "receipt_id" UUID NOT NULL,

    CONSTRAINT "signed_once_pkey" PRIMARY KEY ("action","thing")
);
