import { createHash } from "node:crypto";
import { beforeEach, expect, inject, onTestFinished, test, vi } from "vitest";
import { addDatabase, nameOf, rowsOf } from "@/test/support/database";
import { GROUNDWORK, HARD_MIGRATIONS } from "@/test/support/hard-migrations";
import { withConnection } from "./connect";
import { committedMigrations, migrate, pendingMigrations } from "./migrations";

let url: string;
beforeEach(async () => {
  url = await addDatabase(inject("templateUrl"));
});

const query = (sql: string) => rowsOf(url, sql);
const notes = { name: "1_notes", sql: "CREATE TABLE notes (body text)" };

test("of several instances that start at once, one applies each migration", async () => {
  const applied = await Promise.all(Array.from({ length: 5 }, () => migrate(url)));

  expect(applied.flat().sort()).toEqual(committedMigrations().map(({ name }) => name));
  expect(await withConnection(url, pendingMigrations)).toEqual([]);
});

test("the history has the name and checksum that Prisma looks for", async () => {
  await migrate(url, [notes]);

  expect(await query("SELECT * FROM _prisma_migrations")).toMatchObject([
    {
      migration_name: notes.name,
      checksum: createHash("sha256").update(notes.sql).digest("hex"),
      finished_at: expect.any(Date),
      rolled_back_at: null,
    },
  ]);
});

test("a migration waits while the Prisma CLI holds its lock", async () => {
  await withConnection(url, async (prisma) => {
    await prisma.query("SELECT pg_advisory_lock(72707369)");
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const migrating = migrate(url, [notes]);
    await expect.poll(() => printed.mock.lastCall?.[0], { timeout: 20_000 }).toMatch("Waiting");
    expect(await query("SELECT FROM pg_tables WHERE tablename = 'notes'")).toEqual([]);
    await prisma.query("SELECT pg_advisory_unlock(72707369)");

    expect(await migrating).toEqual([notes.name]);
  });
});

test("a migration that fails leaves nothing behind, and can be applied once mended", async () => {
  const broken = { ...notes, sql: `${notes.sql}; SELECT 1 / 0` };

  await expect(migrate(url, [broken])).rejects.toThrow("1_notes failed: division by zero");
  expect(await migrate(url, [notes])).toEqual([notes.name]);
});

test.each(HARD_MIGRATIONS)("two instances at once apply $name", async (migration) => {
  // At this level, a transaction keeps its snapshot to the end.
  await query(`ALTER DATABASE ${nameOf(url)} SET default_transaction_isolation = serializable`);
  const migrations = [GROUNDWORK, migration];

  await Promise.all([migrate(url, migrations), migrate(url, migrations)]);

  expect(await query(migration.proof)).toHaveLength(1);
  expect(await withConnection(url, (it) => pendingMigrations(it, migrations))).toEqual([]);
});

test("a migration that fails after its own COMMIT is on record, and stops the next start", async () => {
  const broken = { ...notes, sql: `BEGIN; ${notes.sql}; COMMIT; SELECT 1 / 0` };

  await expect(migrate(url, [broken])).rejects.toThrow("division by zero");
  await expect(migrate(url, [broken])).rejects.toThrow("resolve --rolled-back 1_notes");
});

test("a migration dated before the applied ones is applied too", async () => {
  const earlier = { name: "0_tags", sql: "CREATE TABLE tags ()" };
  await migrate(url, [notes]);

  expect(await migrate(url, [earlier, notes])).toEqual([earlier.name]);
  expect(await query("SELECT FROM tags")).toEqual([]);
});

test("nothing is applied over a migration that the Prisma CLI left half done", async () => {
  await migrate(url, [notes]);
  await query("UPDATE _prisma_migrations SET finished_at = NULL");

  await expect(migrate(url)).rejects.toThrow("1_notes did not finish");
});
