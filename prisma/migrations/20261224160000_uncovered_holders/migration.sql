ALTER TABLE "certificate_authorities" ADD COLUMN "uncovered_serial" TEXT;
