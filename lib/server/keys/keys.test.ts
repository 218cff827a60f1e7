import { expect, test } from "vitest";
import { inDays, makeKey } from "@/test/support/accounts";
import {
  addNewKey,
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  prove,
  sessionOf,
  signIn,
  tally,
} from "@/test/support/in-process";
import { addKey, listKeys, renewKey, revokeKey } from "./keys";
import { replaceCertificate } from "./replace-certificate";

const DAY = 86_400;

test("an added key needs proof of possession, and then signs in", async () => {
  const user = await createUser();
  const key = await makeKey(user.username);
  const unproved = { certificate: key.certificate, ...(await prove(user.key)) };
  expect(await outcome(addKey(user.session, "B", unproved))).toBe("invalid_signature");
  await addKey(user.session, "B", await enrolment(key));
  expect(await outcome(addKey(user.session, "C", await enrolment(key)))).toBe("key_already_added");

  expect((await listKeys(user.session))[1]).toMatchObject({ name: "B", lastUsedAt: null });
  const context = at();
  await signIn({ ...user, key }, context);
  expect((await listKeys(user.session))[1]?.lastUsedAt).toEqual(context.now);
});

test("an account holds ten keys, also when they come at once", async () => {
  const { session } = await createUser();
  const attempts = Array.from({ length: 12 }, () => addNewKey(session));
  expect(await tally(attempts)).toEqual({ ok: 9, too_many_keys: 3 });
});

test("revoking a key ends exactly its sign-ins, and it cannot come back", async () => {
  const user = await createUser();
  const key = await addNewKey(user.session);
  const [withSpare, withFirst] = [await signIn({ ...user, key }), await signIn(user)];
  await revokeKey(user.session, key.id);

  expect([await isLive(withSpare), await isLive(withFirst)]).toEqual([false, true]);
  expect(await outcome(signIn({ ...user, key }))).toBe("invalid_signature");
  const recertified = { ...key, certificate: await key.certify() };
  expect(await outcome(addKey(user.session, "B", await enrolment(recertified)))).toBe(
    "key_revoked",
  );
  expect(await outcome(renewKey(user.session, key.id, await enrolment(key)))).toBe("not_found");
  expect(await outcome(replaceCertificate(user.session, key.certificate, null))).toBe(
    "key_revoked",
  );
});

test("an expired key does not count as one that remains", async () => {
  const { session } = await createUser();
  await addNewKey(session, { notAfter: inDays(1) });
  expect(await outcome(revokeKey({ ...session, context: at(2 * DAY) }, session.keyId))).toBe(
    "last_key",
  );
});

test("two requests at once cannot revoke the last two keys", async () => {
  for (let round = 0; round < 5; round++) {
    const user = await createUser();
    const key = await addNewKey(user.session);
    const second = await sessionOf((await signIn({ ...user, key })).token);
    const attempts = [revokeKey(user.session, user.session.keyId), revokeKey(second, key.id)];
    expect(await tally(attempts)).toEqual({ ok: 1, last_key: 1 });
  }
});

test("a key is expiring in its last 30 days, and renewal keeps its file", async () => {
  const user = await createUser();
  const { session, key } = user;
  const statusOn = async (day: number) =>
    (await listKeys({ ...session, context: at(day * DAY) }))[0]?.status;
  expect([await statusOn(334), await statusOn(336), await statusOn(366)]).toEqual([
    "valid",
    "expiring",
    "expired",
  ]);

  const other = await enrolment(await makeKey(user.username));
  expect(await outcome(renewKey(session, session.keyId, other))).toBe("key_mismatch");
  const certificate = await key.certify({ notAfter: inDays(730) });
  await renewKey(session, session.keyId, await enrolment({ ...key, certificate }));
  expect(await outcome(signIn(user, at(400 * DAY)))).toBe("ok");
});

test("a certificate for another key replaces only the key that this sign-in used", async () => {
  const user = await createUser();
  const [spare, key] = [await addNewKey(user.session), await makeKey(user.username)];
  const other = await signIn(user);
  expect(await outcome(replaceCertificate(user.session, spare.certificate, null))).toBe(
    "key_already_added",
  );
  await replaceCertificate(user.session, key.certificate, await prove(key));

  expect([await isLive(user), await isLive(other)]).toEqual([true, false]);
  expect(await outcome(signIn(user))).toBe("invalid_signature");
  expect(await tally([key, spare].map((key) => signIn({ ...user, key })))).toEqual({ ok: 2 });
});
