import { expect, test } from "vitest";
import type { Resumable } from "@/lib/protocol/schemas";
import { makeAccount, makeKey, PASSPHRASE, type TestAccount } from "@/test/support/accounts";
import { addNewKey, at, createUser, enrolment, isLive, outcome } from "@/test/support/in-process";
import { prove, register, sessionOf } from "@/test/support/in-process";
import { disableUser } from "../accounts/operator";
import { database } from "../database";
import { listHeldFiles, takeHeldFiles } from "../keys/server-made-keys";
import { recoverKey } from "../recovery/recover";
import { resume } from "./resume";

async function ask({ username, password, key }: TestAccount, after: Resumable, context = at()) {
  return resume({ username, password, after, ...(await prove(key, context)) }, context);
}

test("a registration's password and key get a session and new codes, and the lost ones end", async () => {
  const user = await createUser();
  const { recoveryCodes, ...opened } = await ask(user, "registered");
  expect([await isLive(opened), await isLive(user)]).toEqual([true, false]);

  const key = await makeKey(user.username);
  const recover = async (code: string) =>
    outcome(recoverKey({ ...user, code, ...(await enrolment(key)) }, at()));
  expect([await recover(user.codes[0]!), await recover(recoveryCodes![0]!)]).toEqual([
    "recovery_failed",
    "ok",
  ]);
  expect(await ask({ ...user, key }, "key_recovered")).not.toHaveProperty("recoveryCodes");
});

test("only what went through, with that key and in the last half hour, is resumed", async () => {
  const user = await createUser();
  const [spare, strangers] = [await addNewKey(user.session), await makeKey(user.username)];
  const outcomes = [
    ask(user, "key_recovered"),
    ask({ ...user, key: spare }, "registered"),
    ask(user, "registered", at(1801)),
    ask({ ...user, key: strangers }, "registered"),
    ask({ ...user, password: "a wrong guess" }, "registered"),
  ].map(outcome);
  expect(await Promise.all(outcomes)).toEqual([
    "not_found",
    "not_found",
    "not_found",
    "invalid_signature",
    "wrong_password",
  ]);
  expect(await isLive(user)).toBe(true);
  await disableUser(user.session);
  expect(await outcome(ask(user, "registered"))).toBe("account_disabled");
});

test("a server-made key that nobody has fetched takes the password and its passphrase", async () => {
  const { username, password } = await makeAccount();
  const form = { username, password, key_password: PASSPHRASE };
  const { user } = await register(form, at());
  const again = (change = {}) => resume({ ...form, after: "registered", ...change }, at());

  const guess = { password: "a wrong guess" };
  expect(await outcome(again({ ...guess, key_password: "other words" }))).toBe("invalid_signature");
  expect(await outcome(again(guess))).toBe("wrong_password");
  expect(await database().user.findUnique({ where: { id: user.id } })).toMatchObject({
    failedAttempts: 1,
  });

  const session = await sessionOf((await again()).token);
  expect(await listHeldFiles(session)).toEqual(["private_key", "certificate"]);
  await takeHeldFiles(session, ["private_key"]);
  expect(await outcome(again())).toBe("invalid_signature");
});
