import { beforeEach, expect, test, vi } from "vitest";
import { describeEntry } from "@/components/account/describe-entry";
import { makeKey } from "@/test/support/accounts";
import { addNewKey, at, createUser, enrolment, outcome } from "@/test/support/in-process";
import { prove, sessionOf, signIn } from "@/test/support/in-process";
import { database } from "../database";
import { renameKey } from "../keys/keys";
import { replaceCertificate } from "../keys/replace-certificate";
import { recoverKey } from "../recovery/recover";
import { addRole } from "../roles";
import { confirmIdentity } from "../sign-in/fresh-proof";
import { cleanUp } from "../storage/cleanup";
import { deleteAccount } from "./account";
import { endSession } from "./devices";
import { actOnUser, disableUser } from "./operator";
import { readLog, searchLog, type LogFilter } from "./site-log";

beforeEach(async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  await database().activity.deleteMany();
});

const find = async (filter: LogFilter = {}) => (await searchLog(filter, 1, new Date())).items;
const latest = async () => describeEntry((await find())[0]!);
const types = async (filter: LogFilter) => (await find(filter)).map(({ type }) => type).reverse();
const short = ({ fingerprint }: { fingerprint: string }) => fingerprint.slice(0, 8);

test("a recovery says which keys and sessions went, and that files sign in again", async () => {
  const user = await createUser();
  const [spare, key] = [await addNewKey(user.session), await makeKey(user.username)];
  await database().user.update({ where: { id: user.id }, data: { isPasskeyOnly: true } });
  await recoverKey({ ...user, code: user.codes[0]!, ...(await enrolment(key)) }, at());
  expect((await latest()).effects).toEqual([
    `Added: Recovered key (${short(key)})`,
    `Revoked or removed: First key (${short(user.key)}), Spare (${short(spare)})`,
    expect.stringMatching(/^1 sign-in ended: test, 2001:db8:/),
    "Sign-in by key file was turned back on",
  ]);
});

test("a swap of key does not read like a renewal", async () => {
  const { session, key, username } = await createUser();
  await replaceCertificate(session, await key.certify(), null);
  expect(await latest()).toMatchObject({ title: "Certificate replaced", effects: [] });
  const other = await makeKey(username);
  await replaceCertificate(session, other.certificate, null);
  expect(await latest()).toMatchObject({
    title: "Key replaced by another",
    effects: [
      `Added: First key (${short(other)})`,
      `Revoked or removed: First key (${short(key)})`,
    ],
  });
});

test("an ended session is named", async () => {
  const user = await createUser();
  const context = { ...at(), userAgent: "Windows Firefox" };
  await endSession(user.session, (await signIn(user, context)).id);
  expect((await latest()).effects).toEqual([
    `1 sign-in ended: Firefox on Windows, ${context.address}`,
  ]);
});

test("a mistyped confirmation is no failed sign-in", async () => {
  const { session, key } = await createUser();
  await outcome(confirmIdentity(session, { password: "a wrong guess", ...(await prove(key)) }));
  expect(await latest()).toMatchObject({
    title: "Change refused",
    subject: "wrong password, with the key “First key”",
  });
});

test("a key's name is not taken for an actor, and of a key only its name and fingerprint are kept", async () => {
  const user = await createUser();
  await renameKey(user.session, user.session.keyId, "Spare, by root");
  await outcome(signIn({ ...user, password: "a wrong guess" }));
  await signIn(user);
  const key = { name: "Spare, by root", fingerprint: user.key.fingerprint };
  expect((await find()).slice(0, 3).map(({ data }) => data)).toEqual([
    { key },
    { key, cause: "wrong_password" },
    { key, formerName: "First key" },
  ]);
  expect(await types({ actor: "root" })).toEqual([]);
});

async function adminActs() {
  const [admin, user] = [await createUser(), await createUser()];
  await addRole(await actOnUser(admin.username, new Date()), "admin");
  await disableUser({ user: user.session.user, context: { ...at(), by: admin.session.user } });
  return { admin, user };
}

test("it is filtered by account, actor, kind and day", async () => {
  const { admin, user } = await adminActs();
  const day = (days: number) =>
    at(days * 86_400)
      .now.toISOString()
      .slice(0, 10);
  expect((await latest()).actor).toBe(`By the administrator ${admin.username}`);
  expect(await types({ account: user.username.toUpperCase() })).toEqual([
    "registered",
    "account_disabled",
  ]);
  expect(await types({ actor: admin.username })).toEqual(["registered", "account_disabled"]);
  expect(await types({ actor: "operator" })).toEqual(["role_added"]);
  expect(await types({ kind: "registered", account: admin.username })).toEqual(["registered"]);
  expect(await types({ account: "%" })).toEqual([]);
  expect(await find({ from: day(-1), to: day(0) })).toHaveLength(4);
  expect([await find({ from: day(1) }), await find({ to: day(-2) })]).toEqual([[], []]);
});

test("an administrator's acts outlive both accounts by name, until the usual end", async () => {
  const { admin, user } = await adminActs();
  await deleteAccount(await sessionOf(admin.token));
  await deleteAccount(await actOnUser(user.username, new Date()));
  expect((await find()).reverse()).toMatchObject([
    { type: "role_added", username: admin.username, userId: null, actor: "operator" },
    { type: "account_disabled", username: user.username, userId: null, actorName: admin.username },
    { type: "account_deleted", username: user.username, userId: null, actor: "operator" },
  ]);
  expect(JSON.stringify((await find()).map(({ data, address }) => [data, address]))).not.toContain(
    "2001:",
  );
  expect(await types({ account: user.username.toUpperCase(), actor: admin.username })).toEqual([
    "account_disabled",
  ]);

  await cleanUp(at(91 * 86_400).now);
  expect(await database().activity.count()).toBe(0);
});

test("it is read whole, in batches", async () => {
  const { id } = await createUser();
  await database().$executeRaw`
    INSERT INTO activity (user_id, type, detail, address, user_agent, created_at)
    SELECT ${id}::uuid, 'signed_in', n, 'a', 'b', now() FROM generate_series(1, 2500) n`;
  const batches = [];
  for await (const batch of readLog({ kind: "signed_in" }, new Date())) batches.push(batch);
  expect(batches.length).toBeGreaterThan(2);
  expect(batches.flat().map(({ detail }) => Number(detail))).toEqual(
    Array.from({ length: 2500 }, (_, index) => index + 1),
  );
});
