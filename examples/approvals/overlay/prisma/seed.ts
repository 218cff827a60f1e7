import { actOnUser } from "@/lib/server/accounts/operator";
import { database } from "@/lib/server/database";
import { addRole } from "@/lib/server/roles";
import { seedDemoAdmin } from "@/scripts/seed/demo-admin";

await seedDemoAdmin();
await addRole(await actOnUser("admin", new Date()), "approver");

await database().$disconnect();
