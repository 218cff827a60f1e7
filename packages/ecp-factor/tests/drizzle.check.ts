import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { test } from "@playwright/test";
import { addDatabase, rowsOf, startDatabase } from "@/test/support/database";
import { INSTALLED_IN } from "./steps";

const { conformance, sql } = await import(`${pathToFileURL(INSTALLED_IN)}/packed.mjs`);
const installed = createRequire(`${INSTALLED_IN}/`);

test("the SQL store conforms with Drizzle on postgres", async () => {
  const server = await startDatabase();
  const url = await addDatabase(server.url);
  for (const name of ["migration.sql", "life-cycle.sql"]) {
    await rowsOf(url, readFileSync(installed.resolve(`ecp-factor/${name}`), "utf8"));
  }
  const db = installed("drizzle-orm/postgres-js").drizzle(url);
  try {
    const store = sql.sqlStore((text, values) => db.$client.unsafe(text, values));
    const checks = { ...conformance.storeChecks, ...conformance.stateChecks };
    for (const title of Object.keys(checks)) await test.step(title, () => checks[title](store));
  } finally {
    await db.$client.end();
    await server.stop();
  }
});
