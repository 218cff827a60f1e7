import { pbkdf2Sync } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { sample, WINDOW } from "@/lib/keys/fixtures/samples";
import { signChallenge } from "@/lib/keys/signature";
import { database } from "@/lib/server/database";
import { authenticate } from "@/lib/server/sign-in/authenticate";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { importUsers, type Outcome } from "./import-users";
import type { DjangoUser } from "./read-export";

const NOW = new Date("2030-06-01");
const PASSWORD = "коротко";
const HASH = `pbkdf2_sha256$9$salt$${pbkdf2Sync(PASSWORD, "salt", 9, 32, "sha256").toString("base64")}`;
const { key, certificatePem, plainPem } = await sample();

function user(changes: Partial<DjangoUser> = {}): DjangoUser {
  const joinedAt = new Date("2020-01-02T03:04:05.678Z");
  return {
    username: "ann",
    passwordHash: HASH,
    isActive: true,
    joinedAt,
    certificatePem,
    ...changes,
  };
}

async function run(users: DjangoUser[], { now = NOW, dryRun = false } = {}): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for await (const batch of importUsers(users, { now, dryRun })) outcomes.push(...batch);
  return outcomes;
}

async function signIn(username = "ann", password = PASSWORD): Promise<unknown> {
  const context = { address: "192.0.2.1", userAgent: "", now: NOW };
  const { nonce, nonce_id } = await issueChallenge(context);
  const signature = await signChallenge(key.privateKey, nonce);
  return authenticate({ username, password, nonce_id, signature }, context);
}

const outcome = (status: Outcome["status"], words?: RegExp, username = "ann"): object => ({
  username,
  status,
  problems: words ? [expect.stringMatching(words)] : [],
});
const everything = (): Promise<unknown> => database().user.findMany({ include: { keys: true } });

beforeEach(async () => {
  await database().user.deleteMany();
  await database().rateLimit.deleteMany();
});

test("a user signs in with the old password and key, and the hash becomes Argon2id", async () => {
  expect(await run([user()])).toEqual([outcome("imported")]);
  await signIn();
  expect((await database().user.findFirstOrThrow()).passwordHash).toMatch(/^\$argon2id\$/);
  await signIn();
});

test("an inactive user stays out", async () => {
  await run([user({ isActive: false })]);
  await expect(signIn()).rejects.toMatchObject({ code: "account_disabled" });
});

test("a dry run reports what a real one does, and writes nothing", async () => {
  const users = [
    user(),
    user({ username: "ANN" }),
    user({ username: "bob", certificatePem: null }),
  ];
  const predicted = await run(users, { dryRun: true });
  expect(await everything()).toEqual([]);
  expect(await run(users)).toEqual(predicted);
});

test("a second run leaves a changed account as it is", async () => {
  await run([user()]);
  await signIn();
  await database().key.updateMany({ data: { revokedAt: NOW } });
  const before = await everything();
  expect(await run([user()])).toEqual([outcome("present")]);
  expect(await run([user({ isActive: false })])).toEqual([outcome("present", /users disable ann/)]);
  expect(await everything()).toEqual(before);
});

test("someone who registered the name here does not gain the Django user's key", async () => {
  await database().user.create({
    data: { username: "ann", foldedUsername: "ann", passwordHash: "x" },
  });
  expect(await run([user()])).toEqual([outcome("skipped", /collides.*Rename/)]);
  expect(await database().key.count()).toBe(0);
});

test("of names that fold alike, the one that can sign in is kept, on every run", async () => {
  const users = [user({ username: "Ann", isActive: false }), user(), user({ username: "a b" })];
  const skipped = [
    outcome("skipped", /letters.*Rename/, "a b"),
    outcome("skipped", /"ann"/, "Ann"),
  ];
  expect(await run(users)).toEqual([...skipped, outcome("imported")]);
  expect(await run(users)).toEqual([...skipped, outcome("present")]);
});

test.each([
  [{ certificatePem: null }, /no certificate/, "invalid_signature"],
  [{ certificatePem: "junk" }, /no certificate/, "invalid_signature"],
  [{ certificatePem: certificatePem + plainPem }, /private key/, "invalid_signature"],
  [{ passwordHash: "bcrypt_sha256$$2b$12$x" }, /bcrypt_sha256/, "wrong_password"],
  [{ passwordHash: HASH.replace("$9$", "$99999999$") }, /costs too much/, "wrong_password"],
  [{ passwordHash: "!unusable" }, /no usable password/, "wrong_password"],
])("case %#: the user is listed for a reset, and cannot sign in", async (changes, words, code) => {
  const listed = new RegExp(`${words.source}.*users reset ann`);
  expect(await run([user(changes)])).toEqual([outcome("imported", listed)]);
  await expect(signIn()).rejects.toMatchObject({ code });
});

test("a listed command quotes a name with an apostrophe", async () => {
  expect(await run([user({ username: "o'dunne", certificatePem: null })])).toEqual([
    outcome("imported", /users reset "o'dunne"$/, "o'dunne"),
  ]);
});

test("an unknown hash, which may be a bare password, is neither shown nor stored", async () => {
  const outcomes = await run([user({ passwordHash: "hunter2$x" })]);
  expect(JSON.stringify([outcomes, await everything()])).not.toContain("hunter2");
});

test("an expired certificate is imported and listed", async () => {
  const now = new Date(Number(WINDOW.notAfter) + 1000);
  expect(await run([user()], { now })).toEqual([outcome("imported", /expired.*users reset/)]);
  expect(await database().key.count()).toBe(1);
});

test("a renamed user is listed, and signs in", async () => {
  expect(await run([user({ username: "bob" })])).toEqual([outcome("imported", /CN/, "bob")]);
  await signIn("bob");
});

test("a failure leaves whole accounts, and the next run finishes the work", async () => {
  const users = Array.from({ length: 501 }, (_, index) =>
    user({
      username: `user${index}`,
      certificatePem: index === 500 ? certificatePem : null,
      isActive: index < 500,
    }),
  );
  await database().$executeRaw`ALTER TABLE keys ADD CONSTRAINT fault CHECK (false)`;
  await expect(run(users)).rejects.toThrow(/fault/);
  await database().$executeRaw`ALTER TABLE keys DROP CONSTRAINT fault`;
  expect(await database().user.count()).toBe(500);

  const imported = (await run(users)).filter(({ status }) => status === "imported");
  expect(imported.map(({ username }) => username)).toEqual(["user500"]);
  expect(await database().key.count()).toBe(1);
});
