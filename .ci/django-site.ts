// Imports a real Django export into a database of its own, and signs its users in.
// Usage: npx tsx --conditions=react-server .ci/django-site.ts FOLDER
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { importUsers, type Outcome } from "../features/django/server/import-users";
import { readExport } from "../features/django/server/read-export";
import { openKeyFile } from "../lib/keys/open-key-file";
import { signChallenge } from "../lib/keys/signature";
import { database } from "../lib/server/database";
import { authenticate } from "../lib/server/sign-in/authenticate";
import { issueChallenge } from "../lib/server/sign-in/challenges";
import { withDatabase } from "./with-database";

interface Account {
  username: string;
  password: string;
  is_active: boolean;
  key_file: string | null;
  key_password?: string;
}

/** Inside the window of the export's certificates. */
const now = new Date("2027-01-15T12:00:00Z");

const folder = process.argv[2] ?? assert.fail("Name the folder that holds dumpdata.json.");
const read = (name: string): Buffer => readFileSync(path.join(folder, name));

async function importAll(): Promise<Outcome[]> {
  const { users } = readExport(read("dumpdata.json"));
  const outcomes: Outcome[] = [];
  for await (const batch of importUsers(users, { now, dryRun: false })) outcomes.push(...batch);
  return outcomes;
}

async function check(account: Account, outcome: Outcome | undefined, index: number): Promise<void> {
  const { username, password } = account;
  assert.equal(outcome?.status, "imported");
  if (!account.key_file) return assert.match(outcome.problems.join(), /users reset/);

  const { privateKey } = await openKeyFile(read(account.key_file), account.key_password ?? "");
  const signIn = async (typed: string): Promise<unknown> => {
    const context = { address: `192.0.2.${index + 1}`, userAgent: "", now };
    const { nonce, nonce_id } = await issueChallenge(context);
    const signature = await signChallenge(privateKey, nonce);
    return authenticate({ username, password: typed, nonce_id, signature }, context);
  };
  if (!account.is_active) return assert.rejects(signIn(password), { code: "account_disabled" });

  await assert.rejects(signIn(`${password}x`), { code: "wrong_password" });
  await signIn(password);
  const { passwordHash } = await database().user.findFirstOrThrow({ where: { username } });
  assert.ok(passwordHash.startsWith("$argon2id$"), "The hash was not upgraded.");
  await signIn(password);
}

await withDatabase(async () => {
  const accounts: Account[] = JSON.parse(read("accounts.json").toString());
  assert.ok(accounts.length > 0, "accounts.json lists nobody.");
  const outcomes = await importAll();
  let failed = 0;
  for (const [index, account] of accounts.entries()) {
    const outcome = outcomes.find(({ username }) => username === account.username);
    await check(account, outcome, index).catch((error: unknown) => {
      failed++;
      console.error(`FAIL ${account.username}: ${error}`);
    });
  }
  const again = await importAll();
  assert.deepEqual(new Set(again.map(({ status }) => status)), new Set(["present"]));
  console.log(`${accounts.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
});
