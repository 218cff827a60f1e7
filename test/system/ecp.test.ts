import { existsSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { readLockFile } from "@/scripts/database/cluster";
import { withConnection } from "@/scripts/database/connect";
import { freePort } from "@/scripts/launcher/ports";
import { addDatabase, startDatabase } from "../support/database";
import { copyProject, type ProjectCopy } from "../support/project-copy";

const database = await startDatabase();
afterAll(database.stop);

let project: ProjectCopy;
beforeEach(() => {
  project = copyProject();
  return project.remove;
});

const oneLine = (text: string) => expect.stringMatching(`^[^\n]*${text}[^\n]*\n$`);

test("help, mistakes and the file commands start no database", async () => {
  const ecp = (...args: string[]) => project.run(["ecp", ...args]);

  expect(await ecp("--help")).toEqual({ status: 0, output: expect.stringContaining("doctor") });
  expect(await ecp("users", "--help")).toEqual({
    status: 0,
    output: expect.stringContaining("users reset NAME"),
  });
  expect(await ecp("toString")).toEqual({ status: 1, output: oneLine("no command") });
  expect(await ecp("doctor", "--fix")).toEqual({ status: 1, output: oneLine("--fix") });
  expect(await ecp("key", "inspect", "absent.pem")).toEqual({
    status: 1,
    output: oneLine("absent.pem"),
  });
  // With the `--` that pnpm leaves in.
  expect(await ecp("--", "key", "inspect", "absent.pem")).toEqual({
    status: 1,
    output: oneLine("absent.pem"),
  });
  expect(await ecp("key", "inspect", "absent.pem")).toEqual({
    status: 1,
    output: oneLine("absent.pem"),
  });
  expect(await ecp("key", "inspect", ".")).toEqual({ status: 1, output: oneLine("directory") });
  expect(await ecp("key", "inspect", ".", "--yaml")).toEqual({
    status: 1,
    output: oneLine("--yaml"),
  });
  expect(existsSync(project.path(".data"))).toBe(false);
});

test("with no server running, a command starts the embedded database and stops it", async () => {
  expect(await project.run(["ecp", "cleanup"])).toEqual({
    status: 0,
    output: expect.stringMatching(/^nonces: 0/),
  });
  expect(await project.run(["ecp", "users", "disable", "nobody"])).toEqual({
    status: 1,
    output: oneLine("nobody"),
  });
  expect(readLockFile(project.path(".data/postgres"))).toBeUndefined();
});

test("a database out of reach is one line, without the password", async () => {
  const DATABASE_URL = `postgres://app:hunter2@127.0.0.1:${await freePort()}/app`;

  const result = await project.run(["ecp", "users", "list"], { DATABASE_URL });

  expect(result).toEqual({ status: 1, output: oneLine("cannot be reached") });
  expect(result.output).not.toContain("hunter2");
});

test("a configured database is migrated only on request", async () => {
  const env = { DATABASE_URL: await addDatabase(database.url) };

  expect(await project.run(["ecp", "cleanup"], env)).toEqual({
    status: 1,
    output: oneLine("npm run db:deploy"),
  });
  expect(await project.run(["deploy"], env)).toMatchObject({ status: 0 });
  expect(await project.run(["ecp", "cleanup"], env)).toMatchObject({ status: 0 });
  expect(existsSync(project.path(".data/postgres"))).toBe(false);
});

test("Ctrl-C ends a command that is waiting for the database, with status 130", async () => {
  await withConnection(database.url, async (blocker) => {
    await blocker.query("BEGIN; LOCK TABLE nonces");
    const command = project.start(["ecp", "cleanup"], { DATABASE_URL: database.url });
    const waiting = "SELECT FROM pg_locks WHERE NOT granted";
    await command.until(async () => (await blocker.query(waiting)).rowCount === 1);

    process.kill(command.pid, "SIGINT");

    expect(await command.ended).toBe(130);
  });
});
