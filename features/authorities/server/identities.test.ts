import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { disableUser } from "@/lib/server/accounts/operator";
import { database } from "@/lib/server/database";
import { protectedAction } from "@/lib/server/guards";
import { addKey, renewKey, revokeKey } from "@/lib/server/keys/keys";
import { replaceCertificate } from "@/lib/server/keys/replace-certificate";
import { recoverKey, recoverPassword } from "@/lib/server/recovery/recover";
import { issueResetLink, resetAccount } from "@/lib/server/recovery/reset-links";
import { settings } from "@/lib/server/settings";
import { makeKey, PASSPHRASE, PASSWORD } from "@/test/support/accounts";
import { enrol, issueTo, renew, selfSigned, trust } from "@/test/support/authorities";
import {
  addNewKey,
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  prove,
  register,
  sessionOf,
  signIn,
  tally,
} from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { createRoot, daysFromNow } from "@/test/support/openssl-ca";
import { keyOf } from "@/test/support/publisher";
import { removeAuthority, unbindIdentity } from "./manage";
import { previewIdentity, suggestUsername } from "./preview";

vi.mock("next/headers", () => import("@/test/support/in-request"));

const root = createRoot();
const identityOf = async (opened: Promise<{ token: string }> | { token: string }) =>
  (await sessionOf((await opened).token)).identity;

describe("an identity", () => {
  test("comes with an RSA key under any username, through an intermediate that the user brings", async () => {
    await trust(root);
    const issuing = root.intermediate();
    const person = issueTo(issuing, { key: "rsa:2048" });
    expect(await outcome(enrol(person))).toBe("invalid_certificate");
    const user = await enrol({ ...person, key: keyOf(person, issuing) });
    expect(await identityOf(signIn(user))).toEqual({
      authority: "acme",
      id: user.id,
      name: "Zoë Lee",
    });
  });

  test("has one account, also when both ask at once, and none is left half made", async () => {
    await trust(root);
    const people = [issueTo(root, { id: "twin" }), issueTo(root, { id: "twin" })];
    expect(await tally(people.map(enrol))).toEqual({ ok: 1, identity_taken: 1 });
    const username = { in: people.map((it) => it.username) };
    expect(await database().user.count({ where: { username } })).toBe(1);
  });

  test("is the only one of its authority on an account, until the operator unbinds it", async () => {
    await trust(root);
    const [user, other] = [await enrol(issueTo(root)), issueTo(root)];
    const add = async () => outcome(addKey(spare, "Other", await enrolment(other.key)));
    const spare = await sessionOf(
      (await signIn({ ...user, key: await addNewKey(user.session) })).token,
    );
    expect(await add()).toBe("identity_mismatch");
    await unbindIdentity(spare, "acme");
    expect([await isLive(user), await outcome(signIn(user))]).toEqual([
      false,
      "untrusted_certificate",
    ]);
    expect(await add()).toBe("ok");
  });

  test("is not given without the key's proof, by a look-alike CA, or to a self-signed key", async () => {
    await trust(root);
    const user = await createUser();
    const subject = `/CN=${user.username}/serialNumber=boss`;
    const [real, forged] = [root, createRoot()].map((ca) => keyOf(ca.issue({ subject })));

    const stolen = { ...real!, sign: user.key.sign };
    expect(await outcome(addKey(user.session, "A", await enrolment(stolen)))).toBe(
      "invalid_signature",
    );
    await addKey(user.session, "B", await enrolment(forged!));
    expect(await identityOf(signIn({ ...user, key: forged! }))).toBeUndefined();
    await replaceCertificate(user.session, real!.certificate, null);
    expect(await identityOf(user)).toBeUndefined();
    expect(await database().verifiedIdentity.count({ where: { identifier: "boss" } })).toBe(0);

    await replaceCertificate(await sessionOf(user.token), real!.certificate, await prove(real!));
    expect(await identityOf(user)).toMatchObject({ id: "boss" });
    expect(await identityOf(signIn({ ...user, key: forged! }))).toBeUndefined();
  });

  test.each([
    [{ notBefore: daysFromNow(-9), notAfter: daysFromNow(-2) }, "certificate_expired"],
    [{ subject: "/CN=No Number" }, "invalid_certificate_path"],
    [{ extensions: { extendedKeyUsage: "serverAuth" } }, "invalid_certificate_path"],
    [{ extensions: { basicConstraints: "CA:true" } }, "invalid_certificate_path"],
  ])("is refused to a certificate with %j", async (options, code) => {
    await trust(root);
    expect(await outcome(enrol(issueTo(root, options)))).toBe(code);
  });

  test("needs the authority's policy, and ends with the first certificate of its path", async () => {
    const short = createRoot({ notAfter: daysFromNow(2) });
    await trust(short, { policies: ["1.2.3.4"] });
    expect(await outcome(enrol(issueTo(short)))).toBe("invalid_certificate_path");
    const user = await enrol(issueTo(short, { extensions: { certificatePolicies: "1.2.3.4" } }));
    expect(await outcome(signIn(user, at(3 * 86_400)))).toBe("certificate_expired");
  });

  test("is previewed with a username, which leaves a national number out", async () => {
    await trust(root);
    expect(await previewIdentity(issueTo(root, { id: "7" }).certificatePem, at())).toEqual({
      identity: { authority: "acme", id: "7", name: "Zoë Lee" },
      suggested_username: "zoë.lee",
    });
    const forged = issueTo(createRoot()).certificatePem;
    expect((await previewIdentity(forged, at())).identity).toBeNull();
    expect(suggestUsername(["", "TAMM,MARI,48001010000"])).toBe("tamm.mari");
    expect(suggestUsername(["", "<>"])).toBeNull();
  });
});

describe("a renewed certificate", () => {
  const LATER = 3 * 86_400;

  test("with a new key signs in after the old one has expired, and then as any key does", async () => {
    await trust(root);
    const user = await enrol(issueTo(root, { notAfter: daysFromNow(2) }));
    const renewed = { ...user, key: issueTo(root, { id: user.id }).key };
    expect(await outcome(signIn(user, at(LATER)))).toBe("certificate_expired");
    expect(await outcome(signIn(renewed, at(LATER)))).toBe("invalid_signature");
    expect((await renew(renewed, at(LATER))).user).toEqual(user.session.user);
    expect(await outcome(signIn(renewed, at(LATER)))).toBe("ok");
    expect(await outcome(signIn(user))).toBe("invalid_signature");
  });

  test("for the same key takes the old one's place", async () => {
    await trust(root);
    const user = await enrol(issueTo(root, { notAfter: daysFromNow(2) }));
    await renew({ ...user, key: issueTo(root, { id: user.id, key: user }).key }, at(LATER));
    expect(await outcome(signIn(user, at(LATER)))).toBe("ok");
  });

  test("needs the password, under the account's throttle, and an account that is enabled", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    const renewed = { ...user, key: issueTo(root, { id: user.id }).key };
    for (let guess = 0; guess < 5; guess++) {
      expect(await outcome(renew({ ...renewed, password: "wrong" }))).toBe("wrong_password");
    }
    expect(await outcome(renew(renewed))).toBe("too_many_attempts");
    await disableUser({ user: user.session.user, context: at() });
    expect(await outcome(renew(renewed, at(3600)))).toBe("account_disabled");
  });

  test("gives no guess at the password to another person, a look-alike or a key that its owner put away", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    const [second, third] = [1, 2].map(() => issueTo(root, { id: user.id }).key);
    const revoked = await sessionOf((await renew({ ...user, key: second! })).token);
    await revokeKey(user.session, revoked.keyId);
    await replaceCertificate(user.session, third!.certificate, await prove(third!));

    const attempt = (key: typeof user.key) => outcome(renew({ ...user, key, password: "wrong" }));
    for (const key of [issueTo(root).key, second!, user.key, await makeKey(user.username)]) {
      expect(await attempt(key)).toBe("invalid_signature");
    }
    expect(await attempt(issueTo(createRoot(), { id: user.id }).key)).toBe("untrusted_certificate");
  });

  test("does not get in once a recovery has revoked the keys of its identity", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    const own = await enrolment(await makeKey(user.username));
    await recoverKey({ ...user, code: user.codes[0]!, ...own }, at());
    const renewed = { ...user, key: issueTo(root, { id: user.id }).key };
    expect(await outcome(renew(renewed))).toBe("invalid_signature");
  });

  test("that a cookie swapped out comes back with the password and a code", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    await replaceCertificate(user.session, (await makeKey(user.username)).certificate, null);
    const form = { ...user, code: user.codes[0]!, ...(await enrolment(user.key)) };
    expect(await identityOf(recoverKey(form, at()))).toMatchObject({ id: user.id });
  });

  test("from a successor under the same name gets in, once removal has barred the old key", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    expect(await removeAuthority("acme", new Date())).toBe(1);
    const successor = createRoot();
    await trust(successor);
    expect([await isLive(user), await outcome(signIn(user))]).toEqual([
      false,
      "untrusted_certificate",
    ]);
    expect(await outcome(renew({ ...user, key: issueTo(successor, { id: user.id }).key }))).toBe(
      "ok",
    );
  });

  test("cannot be a self-signed one, by which the key would escape revocation", async () => {
    await trust(root);
    const user = await enrol(issueTo(root));
    const own = await selfSigned(user);
    const attempts = [
      renewKey(user.session, user.session.keyId, await enrolment(own)),
      replaceCertificate(user.session, own.certificate, null),
    ];
    expect(await tally(attempts)).toEqual({ untrusted_certificate: 2 });
  });
});

test("a guard can require an identity", async () => {
  await trust(root);
  const user = await enrol(issueTo(root));
  const spare = await addNewKey(user.session);
  const verdicts = () =>
    Promise.all(
      [true, "acme", "other", undefined, false].map(async (identity) => {
        const result = await protectedAction(z.void(), async () => {}, { identity })(undefined);
        return result.ok || result.code;
      }),
    );
  const no = "identity_required";
  actAs(await signIn({ ...user, key: spare }));
  expect(await verdicts()).toEqual([no, no, no, no, true]);
  actAs(user);
  expect(await verdicts()).toEqual([true, true, no, no, true]);
});

test("with ECP_SELF_SIGNED=refuse, each way in takes an issued key and no other", async () => {
  await trust(root);
  const [old, user] = [await createUser(), await enrol(issueTo(root))];
  settings().ECP_SELF_SIGNED = "refuse";
  const { username, session } = user;
  const own = () => makeKey(username).then((key) => enrolment(key));
  const stranger = async () => enrolment(await makeKey("new"));
  const reset = await issueResetLink(session.user, at());
  const password = PASSWORD;
  const forgotten = { ...old, code: old.codes[0]!, new_password: `${password}!` };

  const ways = [
    async () => register({ username: "new", password, ...(await stranger()) }, at()),
    async () => register({ username: "new", password, key_password: PASSPHRASE }, at()),
    async () => addKey(session, "Own", await own()),
    async () => renewKey(session, session.keyId, await enrolment(await selfSigned(user))),
    async () => replaceCertificate(session, (await own()).certificate, null),
    async () => replaceCertificate(session, user.certificatePem, null),
    async () => recoverKey({ username, password, code: user.codes[0]!, ...(await own()) }, at()),
    async () => resetAccount({ token: reset.token, password, ...(await own()) }, at()),
    async () => renew({ ...user, key: await selfSigned(user) }),
    async () => signIn(old),
    async () => recoverPassword({ ...forgotten, ...(await prove(old.key)) }, at()),
  ];
  expect(await tally(ways.map((way) => way()))).toEqual({ untrusted_certificate: ways.length });
  expect([await isLive(old), await isLive(user)]).toEqual([false, true]);

  const issued = await enrolment(issueTo(root).key);
  const recovered = recoverKey({ ...old, code: old.codes[0]!, ...issued }, at());
  expect(await identityOf(recovered)).toMatchObject({ authority: "acme" });
});
