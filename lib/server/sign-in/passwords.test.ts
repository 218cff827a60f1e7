import { hash } from "@node-rs/argon2";
import { expect, test } from "vitest";
import { makeKey } from "@/test/support/accounts";
import { at, createUser, enrolment, outcome, signIn } from "@/test/support/in-process";
import { changePassword } from "../accounts/account";
import { database } from "../database";
import { recoverKey } from "../recovery/recover";
import { checkPassword, hashPassword, verifyPassword } from "./passwords";

const NFC = "crème brûlée 41";
const NFD = NFC.normalize("NFD");
const MIXED = NFC.replace("è", "e\u0300");

async function userWith(passwordHash: string) {
  const user = await createUser();
  const stored = await database().user.update({ where: { id: user.id }, data: { passwordHash } });
  return { ...user, stored };
}

test.each([
  ["NFC", "NFD", NFC, NFD],
  ["NFD", "NFC", NFD, NFC],
  ["a mix", "that mix", MIXED, MIXED],
])("a hash of %s takes %s wherever a password is asked", async (_set, _typed, set, password) => {
  const passwordHash = await hash(set);
  const user = await userWith(passwordHash);
  for (const typed of [password, set]) await signIn({ ...user, password: typed });

  const change = { currentPassword: password, newPassword: "a new one 52", endOthers: false };
  await changePassword((await userWith(passwordHash)).session, change);

  const { username, codes } = await userWith(passwordHash);
  const newKey = await enrolment(await makeKey(username));
  await recoverKey({ username, password, code: codes[0]!, ...newKey }, at());
});

test("a new hash takes every form of its password, and no look-alike", async () => {
  const passwordHash = await hashPassword(MIXED);
  const typed = [NFC, NFD, MIXED, "creme brulee 41", NFC.replace("4", "⁴")];
  const verdicts = await Promise.all(typed.map((each) => verifyPassword(passwordHash, each)));
  expect(verdicts).toEqual([true, true, true, false, false]);
});

test("a wrong password counts once, however many forms it has", async () => {
  const user = await createUser();
  expect(await outcome(signIn({ ...user, password: MIXED }))).toBe("wrong_password");
  expect(await database().user.findUnique({ where: { id: user.id } })).toMatchObject({
    failedAttempts: 1,
  });
});

test.each([new Date(NaN), undefined])("a delay that ends at %s still holds", async (until) => {
  const { stored } = await userWith(await hashPassword(NFC));
  const state = { ...stored, throttledUntil: until as Date };
  await expect(checkPassword(state, NFC, new Date())).rejects.toThrow();
});
