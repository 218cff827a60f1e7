// With ECP_SELF_SIGNED=refuse, a passkey lives by the certificate behind it.
import { afterEach, beforeEach, expect, test } from "vitest";
import { database } from "@/lib/server/database";
import { revokeKey } from "@/lib/server/keys/keys";
import { replaceCertificate } from "@/lib/server/keys/replace-certificate";
import { recoverKey } from "@/lib/server/recovery/recover";
import { settings } from "@/lib/server/settings";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { PASSWORD, type TestKey } from "@/test/support/accounts";
import { makePasskey } from "@/test/support/authenticator";
import { enrol, issueTo, publisher, refresh, renew, trust } from "@/test/support/authorities";
import {
  at,
  createUser,
  isLive,
  outcome,
  prove,
  register,
  sessionOf,
  signIn,
} from "@/test/support/in-process";
import { createRoot, daysFromNow } from "@/test/support/openssl-ca";
import { addPasskey, newPasskey, signInWith } from "@/test/support/passkeys";
import { setFileSignIn } from "./file-sign-in";
import { addFirstPasskey } from "./first-passkey";

const ca = createRoot();
const publish = () => publisher.publish("/ca.crl", ca.list({ nextUpdate: daysFromNow(9) }).der);

beforeEach(() => trust(ca, { crlUrls: [publish()] }));
afterEach(() => void (settings().ECP_PASSKEY = "allow"));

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

test("it passes on to a renewal that came early, whose file gets no passkey meanwhile", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca, { notAfter: daysFromNow(2) }));
  const passkey = await addPasskey(user.session);
  const renewed = { ...user, key: issueTo(ca, { id: user.id }).key };
  await renew(renewed);
  const later = () => at(3 * 86_400);
  const { nonce, nonce_id } = await issueChallenge(later());
  const new_passkey = { nonce_id, passkey: makePasskey().create(nonce) };
  const phished = { ...renewed, ...(await prove(renewed.key, later())), new_passkey };
  expect(await outcome(addFirstPasskey(phished, later()))).toBe("passkey_required");
  expect(await isLive(await signInWith(user, passkey, {}, later()), later())).toBe(true);
});

test.each(["early", "late"])(
  "it stays behind if only the responder knows of the revocation, with a renewal that is %s",
  async (when) => {
    settings().ECP_SELF_SIGNED = "refuse";
    const ocspUrls = [publisher.publish("/ocsp", (it) => ca.answer(it))];
    await trust(ca, { ocspUrls }, { replaces: true });
    await database().revocationList.deleteMany();
    const user = await enrol(issueTo(ca));
    const passkey = await addPasskey(user.session);
    const renewed = { ...user, key: issueTo(ca, { id: user.id }).key };
    if (when === "early") await renew(renewed);
    ca.revoke(user);
    // The responder answers by the real clock, so the rows age instead.
    const { now } = at(-1);
    await database().key.update({ where: { id: user.session.keyId }, data: { notAfter: now } });
    await database().ocspAnswer.updateMany({ data: { checkAt: now } });
    if (when === "late") await renew(renewed);
    expect(await outcome(signInWith(user, passkey))).toBe(
      when === "early" ? "certificate_expired" : "untrusted_certificate",
    );
  },
);

test("a hold ends its sign-ins for good", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca));
  const opened = await signInWith(user, await addPasskey(user.session));
  ca.hold(user);
  publish();
  await refresh();
  expect(await database().session.count({ where: { id: opened.id } })).toBe(0);
});

test.each(["allow", "refuse"] as const)(
  "with self-signed keys on %s, a swap takes the passkey, and a key's new certificate does not",
  async (rule) => {
    settings().ECP_SELF_SIGNED = rule;
    const user = await enrol(issueTo(ca));
    const passkey = await addPasskey(user.session);
    const swap = async ({ token }: { token: string }, { key }: { key: TestKey }) =>
      outcome(replaceCertificate(await sessionOf(token), key.certificate, await prove(key)));
    const phished = await signIn(user);
    expect(await swap(phished, issueTo(ca, { id: user.id }))).toBe("passkey_required");
    expect(await swap(phished, issueTo(ca, { id: user.id, key: user }))).toBe("ok");
    expect(await swap(user, issueTo(ca, { id: user.id }))).toBe("ok");
    expect(await outcome(signInWith(user, passkey))).toBe("ok");
  },
);

test.each(["account", "site"])(
  "where the %s takes only passkeys, a renewal gives a file no guess at the password",
  async (who) => {
    const user = await enrol(issueTo(ca));
    await addPasskey(user.session);
    if (who === "account") await setFileSignIn(user.session, false);
    else settings().ECP_PASSKEY = "require";
    expect(await outcome(renew({ ...user, password: "wrong" }))).toBe("passkey_required");
  },
);

test("with sign-in by file off, a renewal revives it and signs nobody in", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca, { notAfter: daysFromNow(2) }));
  const passkey = await addPasskey(user.session);
  await setFileSignIn(user.session, false);
  const renewed = { ...user, key: issueTo(ca, { id: user.id }).key };
  expect(await outcome(renew(renewed, at(3 * 86_400)))).toBe("passkey_required");
  expect(await outcome(signInWith(user, passkey, {}, at(3 * 86_400)))).toBe("ok");
});

test("it ends, with its sign-ins, when the owner revokes the certificate's key", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const user = await enrol(issueTo(ca));
  const passkey = await addPasskey(user.session);
  const opened = await signInWith(user, passkey);
  const { token } = await renew({ ...user, key: issueTo(ca, { id: user.id }).key });
  await revokeKey(await sessionOf(token), user.session.keyId);
  expect([await isLive(opened), await outcome(signInWith(user, passkey))]).toEqual([
    false,
    "untrusted_certificate",
  ]);
});
