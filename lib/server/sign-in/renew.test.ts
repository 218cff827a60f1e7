import { expect, test } from "vitest";
import { inDays, makeKey } from "@/test/support/accounts";
import {
  addNewKey,
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  signIn,
} from "@/test/support/in-process";
import { disableUser } from "../accounts/operator";
import { database } from "../database";
import { renewKey, revokeKey } from "../keys/keys";
import { renewAndSignIn } from "./renew";

const LATER = 400 * 86_400;
type User = Awaited<ReturnType<typeof createUser>>;

async function renew({ username, password, key }: Pick<User, "username" | "password" | "key">) {
  const [context, certificate] = [at(LATER), await key.certify({ notAfter: inDays(800) })];
  const form = { username, password, ...(await enrolment({ ...key, certificate }, context)) };
  return renewAndSignIn(form, context);
}

test("password and key renew a self-signed certificate after its end", async () => {
  const user = await createUser();
  expect(await outcome(signIn(user, at(LATER)))).toBe("certificate_expired");
  expect(await isLive(await renew(user), at(LATER))).toBe(true);
  expect(await outcome(signIn(user, at(LATER)))).toBe("ok");
});

test("nothing less does, and without the key the password is not tried", async () => {
  const user = await createUser();
  const spare = await addNewKey(user.session);
  await revokeKey(user.session, spare.id);
  const guess = { ...user, password: "a wrong guess" };
  expect([
    await outcome(renew({ ...guess, key: await makeKey(user.username) })),
    await outcome(renew({ ...guess, key: spare })),
    await outcome(renew(guess)),
  ]).toEqual(["invalid_signature", "invalid_signature", "wrong_password"]);
  expect(await database().user.findUnique({ where: { id: user.id } })).toMatchObject({
    failedAttempts: 1,
  });

  await disableUser(user.session);
  expect(await outcome(renew(user))).toBe("account_disabled");
  expect(await outcome(signIn(user, at(LATER)))).toBe("certificate_expired");
});

test("the same certificate, or a shorter one, is no renewal", async () => {
  const { session, key } = await createUser();
  const offer = async (certificate: string) =>
    outcome(renewKey(session, session.keyId, await enrolment({ ...key, certificate })));
  expect([
    await offer(key.certificate),
    await offer(await key.certify({ notAfter: inDays(100) })),
    await offer(await key.certify({ notAfter: inDays(500) })),
    await offer(key.certificate),
  ]).toEqual(["invalid_certificate", "invalid_certificate", "ok", "invalid_certificate"]);
});
