ALTER TABLE "keys" ADD COLUMN "reminded_of" TIMESTAMP(3);
