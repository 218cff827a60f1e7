// Yours to fill in. `npm run db:seed` runs it, perhaps many times, so prefer `upsert`.
import { database } from "@/lib/server/database";
import { seedDemoAdmin } from "@/scripts/seed/demo-admin";

await seedDemoAdmin();

await database().$disconnect();
