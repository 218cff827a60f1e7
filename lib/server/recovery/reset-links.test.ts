import { expect, test } from "vitest";
import { makeKey } from "@/test/support/accounts";
import {
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  signIn,
  tally,
} from "@/test/support/in-process";
import { disableUser, enableUser } from "../accounts/operator";
import { checkResetLink, issueResetLink, resetAccount } from "./reset-links";

const password = "four other plain words";

test("a link replaces password, keys, codes and sign-ins, once", async () => {
  const user = await createUser();
  const { token } = await issueResetLink(user, at());
  const key = await makeKey(user.username);
  const forms = [await enrolment(key), await enrolment(key)];
  const resets = forms.map((form) => resetAccount({ token, password, ...form }, at()));

  expect(await tally(resets)).toEqual({ ok: 1, reset_link_invalid: 1 });
  expect((await Promise.any(resets)).recoveryCodes).toHaveLength(10);
  expect(await isLive(user)).toBe(false);
  expect(await outcome(signIn({ ...user, password }))).toBe("invalid_signature");
  expect(await outcome(signIn({ ...user, key }))).toBe("wrong_password");
  expect(await outcome(signIn({ ...user, key, password }))).toBe("ok");
});

test("a link ends after an hour, or when the next is issued", async () => {
  const user = await createUser();
  const [first, second] = [await issueResetLink(user, at()), await issueResetLink(user, at())];
  expect(await outcome(checkResetLink(first.token, at()))).toBe("reset_link_invalid");
  expect(await outcome(checkResetLink(second.token, at(3601)))).toBe("reset_link_invalid");
  expect(await checkResetLink(second.token, at(3500))).toEqual({
    id: user.id,
    username: user.username,
  });
});

test("disabling an account ends its link for good", async () => {
  const user = await createUser();
  const { token } = await issueResetLink(user, at());
  await disableUser({ user, context: at() });
  await enableUser({ user, context: at() });
  expect(await outcome(checkResetLink(token, at()))).toBe("reset_link_invalid");
});
