CREATE INDEX CONCURRENTLY "claims_owner_id_idx" ON "claims"("owner_id");

CREATE INDEX CONCURRENTLY "claims_status_idx" ON "claims"("status");
