ALTER TABLE "revocation_entries" ADD COLUMN     "compromise" TEXT;

ALTER TABLE "revocation_lists" ADD COLUMN     "digest" TEXT,
ADD COLUMN     "matters_until" TIMESTAMP(3) NOT NULL DEFAULT '9999-01-01 00:00:00'::timestamp without time zone;

CREATE TABLE "revocations" (
    "serial" TEXT NOT NULL,
    "series" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "compromise" TEXT,
    "scopes" TEXT[],
    "number" TEXT,
    "this_update" TIMESTAMP(3) NOT NULL,
    "expires_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "revocations_pkey" PRIMARY KEY ("serial","series","status")
);

CREATE TABLE "known_certificates" (
    "fingerprint" TEXT NOT NULL,
    "link_id" TEXT NOT NULL,
    "link" JSONB NOT NULL,
    "kind" TEXT NOT NULL,
    "is_compromised" BOOLEAN NOT NULL DEFAULT false,
    "expires_at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "known_certificates_pkey" PRIMARY KEY ("fingerprint","link_id")
);

CREATE INDEX "known_certificates_link_id_idx" ON "known_certificates"("link_id");

-- The certificates of the enrolled keys. A CA's key stands in the link below its own.
INSERT INTO "known_certificates" ("fingerprint", "link_id", "link", "kind", "expires_at")
SELECT
  CASE WHEN place = 1 THEN k."fingerprint" ELSE
    encode(sha256(decode(i."links" -> (place::int - 2) #>> '{ocsp,issuerSpki}', 'hex')), 'hex') END,
  link ->> 'id', link,
  CASE WHEN place = 1 THEN 'key' ELSE 'CA' END,
  CASE WHEN place = 1 THEN k."not_after" + INTERVAL '30 days' ELSE '9999-01-01' END
FROM "issued_keys" i JOIN "keys" k ON k."id" = i."key_id",
  jsonb_array_elements(i."links") WITH ORDINALITY AS path (link, place)
ON CONFLICT DO NOTHING;

-- A key's standing may be all that is left of a revocation, and an answer goes with its authority.
INSERT INTO "revocations" ("serial", "series", "status", "scopes", "this_update", "expires_at")
SELECT "link" ->> 'serial', encode(sha256(convert_to(array_to_string(scopes, ','), 'UTF8')), 'hex'),
  'revoked', scopes, '1970-01-01', '9999-01-01'
FROM "known_certificates",
  LATERAL (SELECT ARRAY(SELECT jsonb_array_elements_text("link" -> 'scopes')) AS scopes) s
WHERE "link_id" IN (
  SELECT "links" #>> '{0,id}' FROM "issued_keys" WHERE "standing" = 'revoked'
  UNION SELECT "link_id" FROM "ocsp_answers" WHERE "status" = 'revoked')
ON CONFLICT DO NOTHING;

-- The stored entries lack their reasons, so the lists are read again.
UPDATE "certificate_authorities" SET "lists_due_at" = '1970-01-01';
