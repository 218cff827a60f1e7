// Runs before each test file, and gives it a database of its own and the default settings.
import { inject } from "vitest";
import { addDatabase } from "@/test/support/database";
import { isSetting, NO_PROXY, TEST_AUTH_SECRET } from "@/test/support/environment";

for (const name of Object.keys(process.env)) {
  if (isSetting(name) && name !== "NODE_ENV") delete process.env[name];
}
process.env.DATABASE_URL = await addDatabase(inject("templateUrl"), "postgres");
process.env.AUTH_SECRET = TEST_AUTH_SECRET;
process.env.ECP_REGISTRATION = "open";
process.env.no_proxy = NO_PROXY;
