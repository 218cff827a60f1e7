import { existsSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { freePort } from "@/scripts/launcher/ports";
import { addRole, rowsOf, startDatabase } from "../support/database";
import { TEST_AUTH_SECRET } from "../support/environment";
import { copyProject, type ProjectCopy } from "../support/project-copy";

const database = await startDatabase();
afterAll(database.stop);

let project: ProjectCopy;
beforeEach(() => {
  project = copyProject({ linked: [".next"] });
  return project.remove;
});

const utf16 = (text: string) => Buffer.from(`\ufeff${text}\r\n`, "utf16le");

test("a site starts from a UTF-16 .env, and says that AUTH_URL's path is ignored", async () => {
  project.write(".env", utf16(`DATABASE_URL=${database.url}\r\nAUTH_URL=https://example.com/shop`));
  const port = await freePort();
  const health = () => fetch(`http://127.0.0.1:${port}/api/health`).catch(() => undefined);

  const server = project.start(["start", "-H", "127.0.0.1", "-p", String(port)]);
  await server.until(async () => Boolean(await health()));

  expect((await health())?.status).toBe(200);
  expect(server.output()).toContain("AUTH_URL's path /shop is ignored");
  expect(existsSync(project.path(".data/postgres"))).toBe(false);
});

test("a site starts from secrets in files, and not on the embedded database if one is missing", async () => {
  project.write("url", `${database.url}\n`);
  project.write("secret", TEST_AUTH_SECRET);
  project.write(".env", "AUTH_SECRET_FILE=secret");
  expect(await project.run(["start"], { DATABASE_URL_FILE: "absent" })).toEqual({
    status: 1,
    output: expect.stringContaining("DATABASE_URL_FILE names a file that is missing"),
  });

  const port = await freePort();
  const health = () => fetch(`http://127.0.0.1:${port}/api/health`).catch(() => undefined);
  const server = project.start(["start", "-H", "127.0.0.1", "-p", String(port)], {
    DATABASE_URL_FILE: "url",
  });
  await server.until(async () => Boolean(await health()));
  expect([(await health())?.status, existsSync(project.path(".data"))]).toEqual([200, false]);
});

test("a file that was appended to in another encoding is refused by name", async () => {
  const line = `DATABASE_URL=${database.url}\n`;
  for (const parts of [
    [Buffer.from("# Settings\n"), utf16(line).subarray(2)],
    [utf16("# Settings"), Buffer.from(line.repeat(2))],
  ]) {
    project.write(".env.local", Buffer.concat(parts));

    expect(await project.run(["deploy"])).toEqual({
      status: 1,
      output: expect.stringMatching(/^\.env\.local .* save it again as UTF-8/),
    });
  }
});

test("a $ that gets expanded is pointed out, and the advice works, with a BOM too", async () => {
  const role = await addRole(database.url);
  await rowsOf(database.url, `ALTER ROLE ${role.name} SUPERUSER PASSWORD 'pa$hunter2'`);
  const url = role.url.replace(new URL(role.url).password, () => "pa$hunter2");
  project.write("next.config.ts", 'export default { basePath: "/shop" };');

  project.write(".env", `DATABASE_URL='${url}'\n`);
  for (const task of [["deploy"], ["ecp", "doctor"]]) {
    const { status, output } = await project.run(task);
    expect([status, output]).toEqual([1, expect.stringContaining("DATABASE_URL has a $")]);
    expect(output).not.toContain("hunter2");
  }

  project.write(
    ".env",
    `\ufeffDATABASE_URL=${url.replace("$", "\\$")} # costs $5\nSITE=example.com\nAUTH_URL=https://\${SITE}/shop`,
  );
  const { status, output } = await project.run(["ecp", "doctor"]);
  expect([status, output]).toEqual([0, expect.stringContaining("Every setting is valid")]);
  expect(output).toContain("DATABASE_URL answers");
});
