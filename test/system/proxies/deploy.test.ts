import { afterAll, beforeEach, expect, test } from "vitest";
import type { Migration } from "@/scripts/database/migrations";
import { findEngine } from "@/scripts/database/prisma-deploy";
import { addDatabase, addRole, nameOf, rowsOf, startDatabase } from "../../support/database";
import { GROUNDWORK, HARD_MIGRATIONS } from "../../support/hard-migrations";
import { startPgBouncer } from "../../support/pgbouncer";
import { copyProject, type ProjectCopy } from "../../support/project-copy";

const NO_ENGINE = "Prisma's schema engine has not been downloaded.";

const database = await startDatabase();
const pooler = await startPgBouncer(database.url);
afterAll(() => pooler.stop().then(database.stop));

let project: ProjectCopy;
let url: string;
beforeEach(async () => {
  url = await addDatabase(database.url);
  project = copyProject();
  return project.remove;
});

const add = ({ name, sql }: Migration) =>
  project.write(`prisma/migrations/${name}/migration.sql`, sql);
const deploy = (env = {}) => project.run(["deploy"], { DATABASE_URL: url, ...env });

test.for([
  ["Prisma", () => ({})],
  ["PgBouncer", () => ({ DATABASE_URL: new URL(nameOf(url), pooler.url).href })],
  ["an engine that cannot run", () => ({ PRISMA_SCHEMA_ENGINE_BINARY: project.path("absent") })],
] as const)("two deploys at once get through with %s", async ([way, env], { skip }) => {
  skip(way === "Prisma" && !findEngine(), NO_ENGINE);
  await rowsOf(url, "CREATE TABLE of_another_app ()");
  [GROUNDWORK, ...HARD_MIGRATIONS].forEach(add);

  const results = await Promise.all([deploy(env()), deploy(env())]);
  add({ name: "10000000000000_earlier", sql: "CREATE TABLE trial_earlier AS SELECT 1" });

  expect([...results, await deploy(env())]).toMatchObject(Array(3).fill({ status: 0 }));
  for (const { proof } of HARD_MIGRATIONS) expect(await rowsOf(url, proof), proof).toHaveLength(1);
  // Only the stand-in runs a migration in the transaction that begins its row in the history.
  const [{ isAtomic }] = await rowsOf(
    url,
    `SELECT h.xmin = t.xmin AS "isAtomic" FROM _prisma_migrations h, trial_earlier t
      WHERE migration_name LIKE '%earlier'`,
  );
  expect(isAtomic).toBe(way !== "Prisma");
});

test("a migration that fails under Prisma gives its cause, and the way back", async ({ skip }) => {
  skip(!findEngine(), NO_ENGINE);
  add({ name: "9_broken", sql: "SELECT 1 / 0" });

  expect(await deploy()).toEqual({
    status: 1,
    output: expect.stringMatching(/division by zero[^]*resolve --rolled-back 9_broken/),
  });

  add({ name: "9_broken", sql: "SELECT 1" });
  const resolve = ["prisma", "migrate", "resolve", "--rolled-back", "9_broken"];
  expect(await project.run(resolve, { DATABASE_URL: url })).toMatchObject({ status: 0 });
  expect(await deploy()).toEqual({ status: 0, output: expect.stringContaining("9_broken") });
});

test("Prisma works in the role's own schema, and in UTC", async ({ skip }) => {
  skip(!findEngine(), NO_ENGINE);
  const { name, url: DATABASE_URL } = await addRole(url);
  await rowsOf(
    url,
    `CREATE SCHEMA AUTHORIZATION ${name}; GRANT CREATE ON DATABASE ${nameOf(url)} TO ${name};
    ALTER ROLE ${name} SET TimeZone = 'Asia/Tokyo'`,
  );
  add({ name: "9_zone", sql: "CREATE TABLE zone AS SELECT current_setting('TimeZone') AS name" });

  expect(await deploy({ DATABASE_URL })).toMatchObject({ status: 0 });

  expect(await rowsOf(url, `SELECT name FROM ${name}.zone`)).toEqual([{ name: "UTC" }]);
  expect(await project.run(["prisma", "migrate", "status"], { DATABASE_URL })).toEqual({
    status: 0,
    output: expect.stringContaining("up to date"),
  });
});
