import { defineConfig } from "prisma/config";
import { ambientMode, readVariables } from "./scripts/launcher/env-files";
import { localSecret } from "./scripts/launcher/local-secret";

const command = process.argv.slice(2).join(" ");
const needsDatabase =
  /^(db \w|studio|migrate (dev|deploy|reset|resolve|status))|-config-datasource/.test(command) &&
  !/ (--url|--help|-h)\b/.test(command);

// Prisma reads no .env file by itself. The seed inherits these variables.
if (needsDatabase) Object.assign(process.env, readVariables(ambientMode()));
const url = process.env.DATABASE_URL_UNPOOLED || process.env.DATABASE_URL;

if (needsDatabase && !url) {
  console.error(
    `DATABASE_URL is not set. To use the embedded database, run \`npm run prisma -- ${command}\`.`,
  );
  process.exit(1);
}
if (command.startsWith("db seed")) process.env.AUTH_SECRET ||= localSecret("auth-secret");

export default defineConfig({
  schema: "prisma/schema.prisma",
  migrations: {
    path: "prisma/migrations",
    seed: "node --conditions=react-server --import=tsx prisma/seed.ts",
  },
  datasource: { url },
});
