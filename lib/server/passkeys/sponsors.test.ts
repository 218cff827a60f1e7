// With ECP_SELF_SIGNED=refuse, a passkey lives by the certificate behind it.
import { beforeEach, expect, test } from "vitest";
import { PASSWORD } from "@/test/support/accounts";
import { makePasskey } from "@/test/support/authenticator";
import { enrol, issueTo, publisher, refresh, renew, trust } from "@/test/support/authorities";
import { at, createUser, isLive, outcome, sessionOf } from "@/test/support/in-process";
import { createRoot, daysFromNow } from "@/test/support/openssl-ca";
import { addPasskey, newPasskey, signInWith } from "@/test/support/passkeys";
import { database } from "../database";
import { recoverKey } from "../recovery/recover";
import { register } from "../register";
import { settings } from "../settings";

const ca = createRoot();
const publish = () => publisher.publish("/ca.crl", ca.list({ nextUpdate: daysFromNow(9) }).der);

beforeEach(() => trust(ca, { crlUrls: [publish()] }));

test("one with no certificate behind it neither enrols nor signs in", async () => {
  const user = await createUser();
  const passkey = await addPasskey(user.session);
  const opened = await signInWith(user, passkey);
  settings().ECP_SELF_SIGNED = "refuse";
  const form = async () => ({ password: PASSWORD, ...(await newPasskey(makePasskey())) });
  expect([
    await outcome(signInWith(user, passkey)),
    await outcome(register({ username: "new", ...(await form()) }, at())),
    await outcome(
      recoverKey({ username: user.username, code: user.codes[0]!, ...(await form()) }, at()),
    ),
  ]).toEqual(Array(3).fill("untrusted_certificate"));
  expect(await isLive(opened)).toBe(false);
});

test("a revocation bars it and those that it added, also after a renewal", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca));
  const first = await addPasskey(user.session);
  const opened = await signInWith(user, first);
  const second = await addPasskey(await sessionOf(opened.token));
  expect(await outcome(signInWith(user, second))).toBe("ok");

  ca.revoke(user);
  publish();
  await refresh();
  expect([await isLive(opened), await outcome(signInWith(user, second))]).toEqual([
    false,
    "certificate_revoked",
  ]);
  await renew({ ...user, key: issueTo(ca, { id: user.id }).key });
  expect(await outcome(signInWith(user, first))).toBe("untrusted_certificate");
});

test("a responder's revocation ends its sign-ins too", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  await trust(
    ca,
    { ocspUrls: [publisher.publish("/ocsp", (it) => ca.answer(it))] },
    { replaces: true },
  );
  await database().revocationList.deleteMany();
  const user = await enrol(issueTo(ca));
  const opened = await signInWith(user, await addPasskey(user.session));
  await database().session.delete({ where: { id: user.session.id } });
  ca.revoke(user);
  await refresh();
  expect(await isLive(opened)).toBe(false);
});

test("it passes on from a certificate that ran out to its renewal", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca, { notAfter: daysFromNow(2) }));
  const passkey = await addPasskey(user.session);
  const later = () => at(3 * 86_400);
  expect(await outcome(signInWith(user, passkey, {}, later()))).toBe("certificate_expired");
  await renew({ ...user, key: issueTo(ca, { id: user.id }).key }, later());
  expect(await outcome(signInWith(user, passkey, {}, later()))).toBe("ok");
});
