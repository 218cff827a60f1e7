import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { Client, signUp } from "../support/client";
import { TEST_AUTH_SECRET } from "../support/environment";
import { copyProject } from "../support/project-copy";
import { startSite } from "../support/site";

const site = await startSite();
const project = copyProject();
afterAll(project.remove);

const DEVELOPMENT = { NODE_ENV: "development" };
const onSite = { ...DEVELOPMENT, DATABASE_URL: site.databaseUrl, AUTH_SECRET: TEST_AUTH_SECRET };

// The app's own seed and hook may hold anything.
writeFileSync(
  project.path("prisma/seed.ts"),
  'await (await import("@/scripts/seed/demo-admin")).seedDemoAdmin(); export {};',
);
writeFileSync(
  project.path("lib/server/on-security-event.ts"),
  `import { database } from "./database";
  export async function onSecurityEvent({ type }) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    console.error(\`The hook read \${await database().user.count()} at \${type}.\`);
  }`,
);

test("the demo refuses production, and otherwise makes an administrator, once", async () => {
  for (const sign of [
    ["NODE_ENV", "production"],
    ["AUTH_URL", "https://example.com"],
  ]) {
    expect(await project.run(["seed"], { ...onSite, ...Object.fromEntries([sign]) })).toEqual({
      status: 1,
      output: expect.stringContaining("not for production"),
    });
  }
  expect(await site.sql("SELECT FROM users")).toEqual([]);

  const runs = [await project.run(["seed"], onSite), await project.run(["seed"], onSite)];
  const folder = readdirSync(project.path(".data")).find((name) => name.startsWith("demo-"))!;
  const [keyFile, secrets] = ["private_key.pem", "secrets.txt"].map((it) =>
    project.path(".data", folder, it),
  );
  const [password, passphrase] = readFileSync(secrets!, "utf8").match(/(?<=: ).+/g)!;
  for (const { status, output } of runs) {
    expect([status, output.includes(keyFile!), output.includes(password!)]).toEqual([
      0,
      true,
      false,
    ]);
  }
  expect(statSync(secrets!).mode & 0o777).toBe(0o600);

  const client = new Client(site.url);
  const { privateKey } = await openKeyFile(readFileSync(keyFile!), passphrase!);
  const { nonce, nonce_id } = await (await client.fetch("/ecp/challenge/")).json();
  const signature = await signChallenge(privateKey, nonce);
  await client.postToAuth("callback/credentials", {
    username: "admin",
    password,
    nonce_id,
    signature,
  });
  expect(await client.meStatus()).toBe(200);
  expect(await site.sql("SELECT role FROM role_grants")).toEqual([{ role: "admin" }]);
});

test("the demo gives no role to someone who has taken its name", async () => {
  await site.sql("DELETE FROM users");
  await signUp(site.url, "Admin");
  expect((await project.run(["seed"], onSite)).output).toContain("left as it is");
  expect(await site.sql("SELECT FROM role_grants")).toEqual([]);
});

test.each([
  ["embedded", DEVELOPMENT],
  ["configured", onSite],
])("a hook can read the %s database under ecp", async (_kind, env) => {
  await project.run(["seed"], env);
  expect(await project.run(["ecp", "users", "disable", "admin"], env)).toEqual({
    status: 0,
    output: expect.stringContaining("The hook read 1 at account_disabled."),
  });
});
