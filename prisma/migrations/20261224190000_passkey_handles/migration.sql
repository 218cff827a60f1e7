ALTER TABLE "keys" ADD COLUMN "user_handle" TEXT;
