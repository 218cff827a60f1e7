import { beforeEach, expect, inject, test } from "vitest";
import { addDatabase, addRole, rowsOf } from "@/test/support/database";
import { complaintsOf, tryApp } from "@/test/support/database-setups";
import "@/test/support/in-process";
import { committedMigrations, migrate } from "./migrations";

let url: string;
beforeEach(async () => {
  url = await addDatabase(inject("templateUrl"));
});

async function addGroup() {
  const { name } = await addRole(url);
  await rowsOf(url, `ALTER ROLE ${name} NOLOGIN`);
  return name;
}

const grantNewTablesTo = (role: string) =>
  rowsOf(
    url,
    `ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO ${role};
    ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO ${role}`,
  );

const openTo = (role: string) =>
  rowsOf(
    url,
    `SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'S')
    AND has_table_privilege('${role}', oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE')`,
  );

test("what a host grants to a data API's roles is taken back, and the app's own role keeps its grants", async () => {
  const [api, group, app, gateway] = [
    await addGroup(),
    await addGroup(),
    await addRole(url),
    await addRole(url),
  ];
  // As PostgREST's does, the gateway can only switch to the API's role.
  await rowsOf(
    url,
    `ALTER ROLE ${gateway.name} NOINHERIT; GRANT ${api} TO ${gateway.name}; GRANT ${group} TO ${app.name}`,
  );
  await rowsOf(url, "DO 'BEGIN CREATE ROLE anon LOGIN; EXCEPTION WHEN duplicate_object THEN END'");
  await grantNewTablesTo(`anon, ${api}, ${group}`);

  await migrate(
    url,
    committedMigrations().filter(({ name }) => name < "20261225090000"),
  );
  expect((await openTo("anon")).length).toBeGreaterThan(20);
  await migrate(url);

  expect([await openTo("anon"), await openTo(api)]).toEqual([[], []]);
  await tryApp(app.url);
  expect(await complaintsOf(app.url, { DATABASE_URL_UNPOOLED: url })).toBe("");
});

test("so is a grant to everyone, on which an app's role may rest", async () => {
  const [api, app] = [await addGroup(), await addRole(url)];
  await grantNewTablesTo("PUBLIC");
  await migrate(url);
  expect(await openTo(api)).toEqual([]);
  await tryApp(app.url);
});

test.each(["SELECT ON keys", "UPDATE (role) ON role_grants"])(
  "doctor names a later grant of %s, and its remedy works",
  async (grant) => {
    const api = await addGroup();
    await migrate(url);
    await rowsOf(url, `GRANT ${grant} TO ${api}, PUBLIC`);
    const complaint = await complaintsOf(url);
    expect(complaint).toMatch(new RegExp(`FROM ${api}; .* FROM PUBLIC;`));
    await rowsOf(url, complaint.split("`")[1]!);
    expect(await complaintsOf(url)).toBe("");
  },
);
