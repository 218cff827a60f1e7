CREATE TABLE "organisations" ("slug" TEXT PRIMARY KEY, "name" TEXT NOT NULL);

CREATE TABLE "members" (
    "user_id" UUID PRIMARY KEY REFERENCES "users" ON DELETE CASCADE ON UPDATE CASCADE,
    "email" TEXT NOT NULL,
    "slug" TEXT NOT NULL REFERENCES "organisations" ON DELETE RESTRICT ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "members_email_key" ON "members"("email");

CREATE TABLE "documents" (
    "id" UUID PRIMARY KEY,
    "slug" TEXT NOT NULL REFERENCES "organisations" ON DELETE RESTRICT ON UPDATE CASCADE,
    "title" TEXT NOT NULL,
    "pdf" BYTEA NOT NULL,
    "sha256" TEXT NOT NULL,
    "receipt_id" UUID
);

CREATE TABLE "visits" ("day" TEXT PRIMARY KEY, "count" INTEGER NOT NULL);

INSERT INTO "organisations" VALUES ('harbour', 'Harbour Works'), ('orchard', 'Orchard Supplies');
