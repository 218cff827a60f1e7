import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { programPath } from "@/scripts/launcher/programs";
import { startChild } from "../support/child";
import { testEnvironment } from "../support/environment";
import { copyProject, type ProjectCopy } from "../support/project-copy";

// No command here runs the schema engine, so none is to be downloaded.
const OFFLINE = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };

let project: ProjectCopy;
beforeEach(() => {
  project = copyProject();
  return project.remove;
});

async function npxPrisma(...args: string[]) {
  const child = startChild(process.execPath, [programPath("prisma"), ...args], {
    cwd: project.path(),
    env: testEnvironment({ ...OFFLINE, __NEXT_PROCESSED_ENV: "" }),
  });
  return { status: await child.ended, output: child.output() };
}

test("with no settings, the bare CLI names the npm script if it needs a database", async () => {
  expect(await Promise.all([npxPrisma("migrate", "dev"), npxPrisma("validate")])).toMatchObject([
    { status: 1, output: expect.stringContaining("`npm run prisma -- migrate dev`") },
    { status: 0 },
  ]);
});

test("the bare CLI reads .env, and a seed gets the generated secret", async () => {
  project.write(".env", "DATABASE_URL=postgres://app@db.example/from_the_file\n");
  project.write("prisma/seed.ts", "console.log(process.env.DATABASE_URL, process.env.AUTH_SECRET)");

  const { output } = await npxPrisma("db", "seed");

  expect(output).toContain(`from_the_file ${readFileSync(project.path(".data/auth-secret"))}`);
});

test("in a fresh clone, a seed can use the app's own modules", async () => {
  project.write(
    "prisma/seed.ts",
    `import { database } from "@/lib/server/database";
    console.log("users: " + (await database().user.count()));
    await database().$disconnect();`,
  );

  expect(await project.run(["prisma", "db", "seed"], OFFLINE)).toEqual({
    status: 0,
    output: expect.stringContaining("users: 0"),
  });
});
