// What `npx auth migrate` does.
import { getMigrations } from "better-auth/db/migration";
import { auth } from "../lib/auth";

await (await getMigrations(auth.options)).runMigrations();
