import { expect, test } from "vitest";
import {
  addNewKey,
  at,
  createUser,
  isLive,
  outcome,
  prove,
  sessionOf,
  signIn,
} from "@/test/support/in-process";
import { changePassword } from "../accounts/account";
import { endOtherSessions, endSession, listDevices } from "../accounts/devices";
import { disableUser } from "../accounts/operator";
import { database } from "../database";
import { renameKey, revokeKey } from "../keys/keys";
import { confirmIdentity } from "./fresh-proof";
import { openSignIn } from "./open-session";
import { endSessionByToken, findSession, renewToken } from "./sessions";
import { identifySigner } from "./signer";

test("a session ends after an idle hour", async () => {
  const user = await createUser();
  expect(await isLive(user, at(3601))).toBe(false);
  expect(await isLive(user, at(3500))).toBe(true);
});

test("a session in use ends after 24 hours", async () => {
  const user = await createUser();
  for (let seconds = 3000; seconds < 86_400; seconds += 3000) {
    expect(await isLive(user, at(seconds))).toBe(true);
  }
  expect(await isLive(user, at(86_401))).toBe(false);
});

test("nothing in the row works as a cookie", async () => {
  const user = await createUser();
  const row = await database().session.findUniqueOrThrow({ where: { id: user.session.id } });
  expect(JSON.stringify(row)).not.toContain(user.token);
  expect(await isLive({ token: row.tokenHash })).toBe(false);
});

test("a user lists sign-ins, and ends one or all others", async () => {
  const user = await createUser();
  const [second, third] = [await signIn(user), await signIn(user)];
  expect(await listDevices(user.session)).toHaveLength(3);
  expect(await listDevices({ ...user.session, context: at(3601) })).toEqual([]);
  const live = () => Promise.all([user, second, third].map((it) => isLive(it)));

  await endSession(user.session, second.id);
  expect(await live()).toEqual([true, false, true]);
  await endOtherSessions(user.session);
  expect(await live()).toEqual([true, false, false]);
});

test("a change that was under way when its sign-in ended is refused", async () => {
  const { session, token } = await createUser();
  await endSessionByToken(token, at());
  expect(await outcome(renameKey(session, session.keyId, "Late"))).toBe("signed_out");
});

test.each(["password", "key", "account"])(
  "a sign-in under way opens no session once its %s is withdrawn",
  async (what) => {
    const user = await createUser();
    const spare = await addNewKey(user.session);
    const checked = await identifySigner(user.username, await prove(spare), at());
    const form = {
      currentPassword: user.password,
      newPassword: "other new words",
      endOthers: true,
    };
    if (what === "password") await changePassword(user.session, form);
    if (what === "key") await revokeKey(user.session, spare.id);
    if (what === "account") await disableUser(user.session);
    expect(await outcome(openSignIn(checked.user, checked.key, at()))).toBe("signed_out");
  },
);

test("fresh proof takes both of this user's factors, and changes the token", async () => {
  const [user, other] = [await createUser(), await createUser()];
  const later = at(700);
  const session = (await findSession(user.token, later))!;
  const confirm = async (key = user.key, password = user.password) =>
    confirmIdentity(session, { password, ...(await prove(key, later)) });

  expect(await outcome(confirm(other.key))).toBe("invalid_signature");
  expect(await outcome(confirm(user.key, "a wrong guess"))).toBe("wrong_password");
  expect((await sessionOf(await confirm())).provedAt).toEqual(later.now);
  expect(await isLive(user)).toBe(false);
});

test("a new token for a cookie that another holder has just renewed ends the sign-in for both", async () => {
  const { session, token } = await createUser();
  const thiefs = await renewToken(session, token);
  expect(await isLive({ token: thiefs! })).toBe(true);
  expect(await renewToken(session, token)).toBeNull();
  expect(await isLive({ token: thiefs! })).toBe(false);
});
