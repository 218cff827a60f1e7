import { describe, expect, test, vi } from "vitest";
import { finishBackgroundWork } from "@/lib/server/background";
import { database } from "@/lib/server/database";
import { storeKey, verifyEnrolment } from "@/lib/server/keys/enrolment";
import { renewKey } from "@/lib/server/keys/keys";
import { settings } from "@/lib/server/settings";
import {
  enrol,
  issueTo,
  publisher,
  refresh,
  renew,
  selfSigned,
  stateOf,
  trust,
} from "@/test/support/authorities";
import {
  addNewKey,
  at,
  enrolment,
  isLive,
  outcome,
  sessionOf,
  signIn,
} from "@/test/support/in-process";
import {
  createRoot,
  daysFromNow,
  type Authority,
  type ListOptions,
} from "@/test/support/openssl-ca";
import { findAuthorities } from "./standing";
import { refreshDue } from "./refresh";
import * as voucher from "./voucher";

const DAY = 86_400;
const publish = (ca: Authority, options: ListOptions = {}, path = "/ca.crl") =>
  publisher.publish(path, ca.list(options).der);

async function setUp() {
  const ca = createRoot();
  await trust(ca, { crlUrls: [publish(ca)] });
  return { ca, user: await enrol(issueTo(ca)) };
}

test("a revocation ends that key's sign-ins, bars it everywhere, and is logged", async () => {
  const { ca, user } = await setUp();
  const other = await enrol(issueTo(ca));
  const spare = await sessionOf(
    (await signIn({ ...user, key: await addNewKey(user.session) })).token,
  );
  const unenrolled = issueTo(ca);
  ca.revoke(user, "superseded");
  ca.revoke(unenrolled);
  publish(ca);
  expect(await refresh()).toEqual([]);

  expect([await isLive(user), await isLive(other)]).toEqual([false, true]);
  for (const attempt of [() => signIn(user), () => renew(user), () => enrol(unenrolled)]) {
    expect(await outcome(attempt())).toBe("certificate_revoked");
  }
  const own = await enrolment(await selfSigned(user));
  expect(await outcome(renewKey(spare, user.session.keyId, own))).toBe("untrusted_certificate");
  const where = { userId: spare.user.id, type: "certificate_revoked" };
  expect(await database().activity.count({ where })).toBe(1);
  expect(await outcome(renew({ ...user, key: issueTo(ca, { id: user.id }).key }))).toBe("ok");
});

test("a sign-in whose row outlived the verdict is refused too", async () => {
  const { user } = await setUp();
  const where = { keyId: user.session.keyId };
  await database().issuedKey.update({ where, data: { standing: "revoked" } });
  expect(await isLive(user)).toBe(false);
});

test("a key that is revoked between its check and its storing is refused", async () => {
  const { ca, user } = await setUp();
  const next = issueTo(ca, { id: user.id });
  const certificate = await verifyEnrolment(await enrolment(next.key), user.username, new Date());
  ca.revoke(next);
  publish(ca);
  await refresh();
  const storing = database().$transaction((queries) =>
    storeKey(queries, user.session.user.id, certificate, { name: "Late", createdAt: new Date() }),
  );
  expect(await outcome(storing)).toBe("certificate_revoked");
});

test("an intermediate needs its issuer's list, and its revocation bars all below it", async () => {
  const root = createRoot();
  const issuing = root.intermediate();
  const terms = { intermediates: [issuing.certificatePem], crlUrls: [publish(issuing)] };
  await trust(root, terms);
  expect((await stateOf()).problems).toEqual([
    expect.stringMatching(/No list is from “CN=Test Root”/),
  ]);
  expect(await outcome(enrol(issueTo(issuing)))).toBe("revocation_unavailable");

  terms.crlUrls.push(publish(root, {}, "/root.crl"));
  await trust(root, terms, { replaces: true });
  const user = await enrol(issueTo(issuing));
  root.revoke(issuing);
  publish(root, {}, "/root.crl");
  await refresh();
  expect([await isLive(user), await outcome(signIn(user))]).toEqual([false, "certificate_revoked"]);
});

test("a delta list holds a key and releases it, and its sign-ins stay ended", async () => {
  const ca = createRoot();
  const crlUrls = [publish(ca), publish(ca, { deltaOf: 1 }, "/delta.crl")];
  await trust(ca, { crlUrls });
  const user = await enrol(issueTo(ca));
  ca.hold(user);
  publish(ca, { deltaOf: 1 }, "/delta.crl");
  await refresh();
  expect(await outcome(signIn(user))).toBe("certificate_revoked");

  publish(ca, { number: 4 });
  ca.release(user);
  publish(ca, { deltaOf: 4 }, "/delta.crl");
  await refresh();
  expect([await outcome(signIn(user)), await isLive(user)]).toEqual(["ok", false]);
});

test("a list that is older, forged, cut off, missing or moved leaves the last good one", async () => {
  const { ca, user } = await setUp();
  const [older, barred] = [ca.list().der, issueTo(ca)];
  ca.revoke(barred);
  const newest = ca.list().der;
  publisher.publish("/ca.crl", newest);
  await refresh();

  const faults: [Parameters<typeof publisher.publish>[1], RegExp][] = [
    [older, /older than the stored/],
    [createRoot().list({ number: 9 }).der, /not signed by that CA's key/],
    [newest.subarray(0, 90), /damaged/],
    [(_, response) => void response.writeHead(503).end(), /status 503/],
    [(_, response) => void response.destroy(), /cannot be reached/],
    [(_, response) => void response.writeHead(302, { location: "/moved" }).end(), /redirects/],
  ];
  for (const [answer, cause] of faults) {
    publisher.publish("/ca.crl", answer);
    expect(await refresh()).toEqual([expect.stringMatching(cause)]);
    expect(await stateOf()).toMatchObject({
      verdict: "warn",
      problems: [expect.stringMatching(cause)],
    });
    expect([await outcome(signIn(user)), await outcome(enrol(barred))]).toEqual([
      "ok",
      "certificate_revoked",
    ]);
  }
  expect(new Set(publisher.requests)).toEqual(new Set(["/ca.crl"]));
});

test("a load that is interrupted counts for nothing, and its rows go later", async () => {
  const { ca, user } = await setUp();
  ca.revoke(user);
  publish(ca);
  const lost = new Error("The connection was lost.");
  const spy = vi.spyOn(database(), "$transaction").mockRejectedValueOnce(lost);
  await expect(refresh()).rejects.toBe(lost);
  spy.mockRestore();
  // As after a kill, which leaves no time to mark it.
  await database().revocationList.updateMany({
    where: { state: "dead" },
    data: { state: "loading" },
  });
  publisher.publish("/ca.crl", "");
  await refresh();
  expect([await outcome(signIn(user)), await database().revocationEntry.count()]).toEqual([
    "ok",
    1,
  ]);

  await refresh(2 * 3600);
  expect(await database().revocationEntry.count()).toBe(0);
  expect(await database().revocationList.count()).toBe(1);
});

test("past a list's end a sign-in is unavailable, but for the grace period, and starts a refresh", async () => {
  const { ca, user } = await setUp();
  expect(await outcome(signIn(user))).toBe("ok");
  expect(publisher.requests).toEqual(["/ca.crl"]);

  expect(await outcome(signIn(user, at(DAY + 60)))).toBe("revocation_unavailable");
  expect((await stateOf(DAY + 60)).verdict).toBe("FAIL");
  settings().ECP_REVOCATION_GRACE_SECONDS = 600;
  expect(await outcome(signIn(user, at(DAY + 60)))).toBe("ok");
  await finishBackgroundWork();

  publisher.publish("/ca.crl", ca.list({ nextUpdate: daysFromNow(3) }).pem);
  expect(await outcome(signIn(user, at(DAY + 700)))).toBe("revocation_unavailable");
  await finishBackgroundWork();
  expect(await outcome(signIn(user, at(DAY + 700)))).toBe("ok");
});

test("a list is fetched when it is due, by one instance of several", async () => {
  const { ca, user } = await setUp();
  ca.revoke(user);
  publish(ca);
  await refreshDue(at(3500).now);
  expect(await isLive(user)).toBe(true);
  // Each has read the row before any has claimed it.
  const read = await findAuthorities();
  const spy = vi.spyOn(database().certificateAuthority, "findMany").mockResolvedValue(read);
  await Promise.all([1, 2, 3].map(() => refreshDue(at(3700).now)));
  spy.mockRestore();
  expect([await isLive(user), publisher.requests.length]).toEqual([false, 2]);
});

test("a revocation counts while the next URL still hangs", async () => {
  const ca = createRoot();
  const crlUrls = [publish(ca), publish(ca, { deltaOf: 1 }, "/delta.crl")];
  await trust(ca, { crlUrls });
  const user = await enrol(issueTo(ca));
  ca.revoke(user);
  publish(ca);
  let wasLive: boolean | undefined;
  publisher.publish("/delta.crl", (_, response) => {
    void isLive(user).then((is) => ((wasLive = is), response.end()));
  });
  await refresh();
  expect(wasLive).toBe(false);
});

test("an error in one authority's refresh does not stop the next one's", async () => {
  const first = createRoot();
  await trust(first, { name: "first", crlUrls: [publish(first, {}, "/first.crl")] });
  const { ca, user } = await setUp();
  ca.revoke(user);
  publish(ca);
  const lost = new Error("Query read timeout");
  const spy = vi.spyOn(database(), "$transaction").mockRejectedValueOnce(lost);
  await expect(voucher.refreshAll(new Date())).rejects.toBe(lost);
  spy.mockRestore();
  expect(await isLive(user)).toBe(false);
});

test("a list goes with its URL, and so does one from a change that failed", async () => {
  const ca = createRoot();
  const whole = publish(ca, { nextUpdate: daysFromNow(7) });
  const delta = publish(ca, { deltaOf: 1 }, "/delta.crl");
  await trust(ca, { crlUrls: [whole, delta] });
  const user = await enrol(issueTo(ca));
  const replace = (...crlUrls: string[]) => trust(ca, { crlUrls }, { replaces: true });
  await replace(whole);
  expect((await stateOf(2 * DAY)).verdict).toBe("ok");
  await expect(replace(delta, `${publisher.url}/none`)).rejects.toThrow("404");
  expect(await outcome(signIn(user, at(2 * DAY)))).toBe("ok");
});

test("no URL in a certificate is fetched", async () => {
  const { ca } = await setUp();
  const extensions = {
    crlDistributionPoints: `URI:${publisher.url}/own.crl`,
    authorityInfoAccess: `OCSP;URI:${publisher.url}/own,caIssuers;URI:${publisher.url}/own.cer`,
  };
  await signIn(await enrol(issueTo(ca, { extensions })));
  await refresh();
  expect(new Set(publisher.requests)).toEqual(new Set(["/ca.crl"]));
});

test("a list's URL may hold spaces, as AD CS writes it", async () => {
  const ca = createRoot();
  publish(ca, {}, "/CertEnroll/Acme%20Staff%20CA(1).crl");
  await trust(ca, { crlUrls: [`${publisher.url}/CertEnroll/Acme Staff CA(1).crl`] });
  expect(await outcome(enrol(issueTo(ca)))).toBe("ok");
});

describe("a list that names its own URL", () => {
  const extensions = { issuingDistributionPoint: "critical,@point" };
  const named = { extensions, sections: "[point]\nfullname=URI:http://ca.test/crl" };
  const uncovered = {
    verdict: "warn",
    problems: [expect.stringMatching(/covers the cert.* 0abc,.*--ocsp/)],
  };

  test("refuses a holder whose certificate names none, and the operator reads why", async () => {
    const ca = createRoot();
    await trust(ca, { crlUrls: [publish(ca, named)] });
    const holder = issueTo(ca, { serial: "0ABC" });
    expect(await outcome(enrol(holder))).toBe("revocation_unavailable");

    await enrol(issueTo(ca, { extensions: { crlDistributionPoints: "URI:http://ca.test/crl" } }));
    await refresh();
    expect(await stateOf()).toMatchObject(uncovered);

    publish(ca);
    await refresh();
    await enrol(holder);
    expect(await stateOf()).toMatchObject({ verdict: "ok" });
  });

  test("does the same to someone who is enrolled, until the terms change", async () => {
    const ca = createRoot();
    await trust(ca);
    const user = await enrol(issueTo(ca, { serial: "0ABC" }));
    await trust(ca, { crlUrls: [publish(ca, named)] }, { replaces: true });
    expect(await outcome(signIn(user))).toBe("revocation_unavailable");
    expect(await stateOf()).toMatchObject(uncovered);

    await finishBackgroundWork();
    await trust(ca, { crlUrls: [publish(ca)] }, { replaces: true });
    expect(await stateOf()).toMatchObject({ verdict: "ok" });
  });
});

test("a certificate that the CA signed with SHA-1 is refused for that, not for its name", async () => {
  const { ca } = await setUp();
  await expect(enrol(issueTo(ca, { args: ["-md", "sha1"] }))).rejects.toThrow("signed with SHA-1");
});

test("terms that could not work are refused with the cause, and change nothing", async () => {
  const ca = createRoot();
  const expired = createRoot({ notBefore: daysFromNow(-9), notAfter: daysFromNow(-1) });
  const withExtensions = (extensions: Record<string, string>) =>
    createRoot({ extensions }).certificatePem;
  for (const [terms, cause] of [
    [{ name: "a\nb" }, /name/],
    [{ identityField: "cn" }, /identity/],
    [{ policies: ["strict"] }, /policy/],
    [{ crlUrls: ["ldap://127.0.0.1/list"] }, /LDAP/],
    [{ crlUrls: [`${publisher.url}/none`] }, /status 404/],
    [{ certificate: ca.issue().certificatePem }, /no CA's/],
    [{ certificate: createRoot({ key: "rsa:1024" }).certificatePem }, /1024 bits/],
    [{ certificate: withExtensions({ keyUsage: "cRLSign" }) }, /keyCertSign/],
    [{ intermediates: [withExtensions({ extendedKeyUsage: "serverAuth" })] }, /clientAuth/],
    [{ certificate: expired.certificatePem }, /expired/],
    [{ certificate: ca.certificatePem + expired.certificatePem }, /several/],
  ] as [object, RegExp][]) {
    await expect(trust(ca, terms)).rejects.toThrow(cause);
  }
  expect(await findAuthorities()).toEqual([]);

  const crlUrls = [publish(ca)];
  await trust(ca, { crlUrls });
  const replaces = { replaces: true };
  await expect(trust(ca)).rejects.toThrow(/exists/);
  await expect(trust(createRoot(), {}, replaces)).rejects.toThrow(/exists/);
  await expect(trust(ca, { crlUrls: [`${publisher.url}/none`] }, replaces)).rejects.toThrow(/404/);
  expect(await findAuthorities()).toMatchObject([{ crlUrls, listProblems: [] }]);
});
