import { expect, test } from "vitest";
import { inDays, makeAccount, makeKey, PASSPHRASE } from "@/test/support/accounts";
import {
  at,
  enrolment,
  outcome,
  prove,
  register,
  sessionOf,
  signIn,
  tally,
} from "@/test/support/in-process";
import { database } from "../database";
import { listHeldFiles, takeHeldFiles } from "../keys/server-made-keys";

test("of simultaneous registrations of one name, one succeeds", async () => {
  const names = ["race", "RACE", "ｒａｃｅ", " Race", "race", "racE"];
  const accounts = await Promise.all(names.map((name) => makeAccount(name.trim())));
  const forms = await Promise.all(
    accounts.map(async (it, index) => ({
      ...it,
      username: names[index]!,
      ...(await enrolment(it.key)),
    })),
  );
  expect(await tally(forms.map((form) => register(form, at())))).toEqual({
    ok: 1,
    username_taken: 5,
  });
  expect(await tally(accounts.map((it) => signIn(it)))).toEqual({ ok: 1, invalid_signature: 5 });
});

test("a refused registration leaves no account", async () => {
  const account = await makeAccount();
  const { username, key } = account;
  const attempt = async (change: object) =>
    outcome(register({ ...account, ...(await enrolment(key)), ...change }, at()));
  const certified = async (terms: object) => ({ certificate: await key.certify(terms) });

  expect(await attempt({ password: "password1" })).toBe("weak_password");
  expect(await attempt({ username: "a b" })).toBe("invalid_username");
  expect(await attempt(await prove(await makeKey(username)))).toBe("invalid_signature");
  expect(await attempt(await certified({ username: "other" }))).toBe("invalid_certificate");
  expect(await attempt(await certified({ notAfter: inDays(-0.5) }))).toBe("certificate_expired");
  expect(await attempt(await certified({ notBefore: inDays(1) }))).toBe(
    "certificate_not_yet_valid",
  );
  expect(await attempt({ certificate: key.certificate + key.pem })).toBe("private_key_uploaded");
  expect(await attempt({ key_password: account.password })).toBe("weak_passphrase");
  expect(await database().user.count({ where: { username } })).toBe(0);

  expect(await attempt({})).toBe("ok");
  const { passwordHash } = await database().user.findFirstOrThrow({ where: { username } });
  expect(passwordHash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
});

test.each(["P-384", "P-521"])("a %s key registers and signs in", async (curve) => {
  const account = { ...(await makeAccount(curve)), key: await makeKey(curve, { curve }) };
  await register({ ...account, ...(await enrolment(account.key)) }, at());
  expect(await outcome(signIn(account))).toBe("ok");
});

test("a server-made key is held encrypted, for 30 minutes, and served once", async () => {
  const { username, password } = await makeAccount();
  const { token } = await register({ username, password, key_password: PASSPHRASE }, at());
  const session = await sessionOf(token);
  const late = { ...session, context: at(1801) };
  expect(await listHeldFiles(late)).toEqual([]);
  expect(await takeHeldFiles(late, ["private_key"])).toEqual({});

  const takes = await Promise.all([1, 2, 3].map(() => takeHeldFiles(session, ["private_key"])));
  expect(takes.flatMap(Object.values)).toEqual([expect.stringMatching(/^-+BEGIN ENCRYPTED PRIV/)]);
  expect(await listHeldFiles(session)).toEqual(["certificate"]);
});
