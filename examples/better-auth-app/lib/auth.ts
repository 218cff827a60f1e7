import { betterAuth } from "better-auth";
import { ecp } from "ecp-factor/better-auth";
import { Pool } from "pg";

export const auth = betterAuth({
  database: new Pool({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true }),
  emailAndPassword: { enabled: true },
  plugins: [ecp()],
});
