import { describe, expect, test } from "vitest";
import { inDays, makeKey, type TestKey } from "@/test/support/accounts";
import {
  addNewKey,
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  prove,
  signIn,
  tally,
} from "@/test/support/in-process";
import { disableUser } from "../accounts/operator";
import { database } from "../database";
import { revokeKey } from "../keys/keys";
import { countRecoveryCodes, hashRecoveryCode, renewRecoveryCodes } from "./codes";
import { recoverKey, recoverPassword } from "./recover";

type User = Awaited<ReturnType<typeof createUser>>;

const WRONG_CODE = "AAAA-AAAA-AAAA-AAAA-AAAA-AAAA";
const new_password = "four other plain words";

async function withPassword(
  user: User,
  change: { key?: TestKey; code?: string; password?: string; username?: string } = {},
  context = at(),
) {
  const key = change.key ?? (await makeKey(change.username ?? user.username));
  return recoverKey(
    { ...user, code: user.codes[0]!, ...(await enrolment(key, context)), ...change },
    context,
  );
}

async function withKey(
  user: User,
  change: { key?: TestKey; code?: string; new_password?: string } = {},
  context = at(),
) {
  const proof = await prove(change.key ?? user.key, context);
  return recoverPassword(
    { ...user, code: user.codes[0]!, new_password, ...proof, ...change },
    context,
  );
}

test("ten codes of 120 bits are issued, stored hashed, and replaced on renewal", async () => {
  const user = await createUser();
  expect(new Set(user.codes).size).toBe(10);
  for (const code of user.codes) expect(code).toMatch(/^([0-9A-Z]{4}-){5}[0-9A-Z]{4}$/);
  const stored = JSON.stringify(await database().recoveryCode.findMany()).toUpperCase();
  expect(stored).not.toMatch(new RegExp(user.codes[0]!.replaceAll("-", "-?")));

  const [code] = await renewRecoveryCodes(user.session);
  expect(await outcome(withKey(user))).toBe("recovery_failed");
  expect(
    await outcome(withKey(user, { code: ` ${code!.toLowerCase().replaceAll("-", " – ")}\n` })),
  ).toBe("ok");
});

test("a stored code's hash is SHA-256 of its 24 characters, whatever look-alikes are typed", () => {
  expect(hashRecoveryCode("Ol23-4567-89ab-cdef-ghjk-mnpq")).toBe(
    "29ccd886d929fe050396086d70689724e32c8f9ace972d0f1419883adc9e0ee2",
  );
});

describe("password and code", () => {
  test("enrol a new key, revoke the others and end all other sign-ins", async () => {
    const user = await createUser();
    const [spare, key] = [await addNewKey(user.session), await makeKey(user.username)];
    const recovered = await withPassword(user, { key });

    expect([await isLive(recovered), await isLive(user)]).toEqual([true, false]);
    const attempts = [key, user.key, spare].map((key) => outcome(signIn({ ...user, key })));
    expect(await Promise.all(attempts)).toEqual(["ok", "invalid_signature", "invalid_signature"]);
    expect(await outcome(withPassword(user))).toBe("recovery_failed");
  });

  test("can keep a key file whose certificate has expired", async () => {
    const user = await createUser();
    const certificate = await user.key.certify({ notAfter: inDays(800) });
    await withPassword(user, { key: { ...user.key, certificate } }, at(400 * 86_400));
    expect(await outcome(signIn(user, at(400 * 86_400)))).toBe("ok");
  });

  test("fail alike for a wrong name, password or code, and spend nothing", async () => {
    const [user, other] = [await createUser(), await createUser()];
    const attempts = [
      { code: WRONG_CODE },
      { code: other.codes[0] },
      { password: "a wrong guess" },
      { code: WRONG_CODE, password: "a wrong guess" },
      { username: "nobody" },
    ].map((change) => withPassword(user, change));
    expect(await tally(attempts)).toEqual({ recovery_failed: 5 });
    expect([await countRecoveryCodes(user.session), await isLive(user)]).toEqual([10, true]);
  });

  test("change nothing when the last step fails", async () => {
    const user = await createUser();
    const key = await addNewKey(user.session);
    await revokeKey(user.session, key.id);
    expect(await outcome(withPassword(user, { key }))).toBe("key_revoked");
    expect([await countRecoveryCodes(user.session), await isLive(user)]).toEqual([10, true]);
  });

  test("allow someone with a code five guesses an hour, and block nothing else", async () => {
    const user = await createUser();
    const guesses = Array.from({ length: 8 }, () =>
      withPassword(user, { password: "a wrong guess" }),
    );
    expect(await tally(guesses)).toEqual({ recovery_failed: 5, too_many_requests: 3 });
    expect(await outcome(withPassword(user))).toBe("too_many_requests");
    expect(await tally([signIn(user)])).toEqual({ ok: 1 });
    expect(await outcome(withPassword(user, {}, at(3601)))).toBe("ok");
  });

  test("cannot be blocked by a stranger, who is throttled by address", async () => {
    const [user, context] = [await createUser(), at()];
    const form = { ...user, code: WRONG_CODE };
    const guesses = Array.from({ length: 12 }, async () =>
      recoverKey({ ...form, ...(await enrolment(user.key)) }, context),
    );
    expect(await tally(guesses)).toEqual({ recovery_failed: 10, too_many_requests: 2 });
    expect(await outcome(withPassword(user))).toBe("ok");
  });
});

describe("key and code", () => {
  test("set a new password and end all other sign-ins", async () => {
    const user = await createUser();
    const recovered = await withKey(user);
    expect([await isLive(recovered), await isLive(user)]).toEqual([true, false]);
    expect(await outcome(signIn(user))).toBe("wrong_password");
    expect(await outcome(signIn({ ...user, password: new_password }))).toBe("ok");
  });

  test("allow someone with the key five guesses an hour, and do not block the other way", async () => {
    const user = await createUser();
    const guesses = Array.from({ length: 7 }, () => withKey(user, { code: WRONG_CODE }));
    expect(await tally(guesses)).toEqual({ recovery_failed: 5, too_many_requests: 2 });
    expect(await outcome(withPassword(user))).toBe("ok");
  });

  test("set a password after a self-signed certificate's end, which still signs nobody in", async () => {
    const user = await createUser();
    const later = at(400 * 86_400);
    const opened = await withKey(user, { new_password: "some new words" }, later);
    expect(await isLive(opened, later)).toBe(true);
    const attempt = signIn({ ...user, password: "some new words" }, later);
    expect(await outcome(attempt)).toBe("certificate_expired");
  });

  test("do nothing alone, or with a weak password", async () => {
    const user = await createUser();
    expect(await outcome(withKey(user, { code: WRONG_CODE }))).toBe("recovery_failed");
    expect(await outcome(withKey(user, { key: await makeKey(user.username) }))).toBe(
      "invalid_signature",
    );
    expect(await outcome(withKey(user, { new_password: "password1" }))).toBe("weak_password");
    expect([await countRecoveryCodes(user.session), await outcome(signIn(user))]).toEqual([
      10,
      "ok",
    ]);
  });
});

test.each([withKey, withPassword])(
  "one code serves one of simultaneous recoveries",
  async (recover) => {
    const user = await createUser();
    expect(await tally([1, 2, 3, 4].map(() => recover(user)))).toEqual({
      ok: 1,
      recovery_failed: 3,
    });
  },
);

test("a disabled account cannot be recovered", async () => {
  const user = await createUser();
  await disableUser(user.session);
  expect(await tally([withKey(user), withPassword(user)])).toEqual({ account_disabled: 2 });
});
