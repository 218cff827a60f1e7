import { expect, test } from "vitest";
import { database } from "@/lib/server/database";
import { cleanUp } from "@/lib/server/storage/cleanup";
import {
  enrol,
  issueTo,
  publisher,
  refresh,
  renew,
  stateOf,
  trust,
} from "@/test/support/authorities";
import { at, isLive, outcome, signIn } from "@/test/support/in-process";
import {
  createRoot,
  daysFromNow,
  type Authority,
  type CertificateOptions,
} from "@/test/support/openssl-ca";

const DAY = 86_400;
const REPLACE = { replaces: true };
const listOf = (ca: Authority, path = "/ca.crl") => ({
  crlUrls: [publisher.publish(path, ca.list({ nextUpdate: daysFromNow(300) }).der)],
});

test("nobody notices the renewal of a CA's certificate", async () => {
  const ca = createRoot({ notAfter: daysFromNow(10) });
  const terms = listOf(ca);
  await trust(ca, terms);
  const user = await enrol(issueTo(ca));
  const brief = await enrol(issueTo(ca, { notAfter: daysFromNow(15) }));
  expect(await stateOf()).toMatchObject({
    verdict: "warn",
    problems: [expect.stringMatching(/Test Root.* ends on .*--replace/)],
  });
  expect(await outcome(signIn(user, at(20 * DAY)))).toBe("certificate_expired");

  await trust(createRoot({ key: ca, notAfter: daysFromNow(12) }), terms, REPLACE);
  await trust(createRoot({ key: ca, notAfter: daysFromNow(900) }), terms, REPLACE);

  expect([await isLive(user), (await stateOf()).verdict]).toEqual([true, "ok"]);
  expect(await outcome(signIn(user, at(20 * DAY)))).toBe("ok");
  expect(await outcome(signIn(brief, at(14 * DAY)))).toBe("ok");
  expect(await outcome(signIn(brief, at(20 * DAY)))).toBe("certificate_expired");
  expect(await outcome(signIn(user, at(400 * DAY)))).toBe("certificate_expired");
});

test.each(["before", "after"])(
  "a revocation that the CA dropped %s the renewal outlasts the old certificate",
  async (when) => {
    const ca = createRoot({ notAfter: daysFromNow(10) });
    const holder = issueTo(ca);
    ca.revoke(holder, "superseded");
    const terms = listOf(ca);
    await trust(ca, terms);
    async function drop() {
      ca.release(holder);
      listOf(ca);
      await refresh();
    }

    if (when === "before") await drop();
    await trust(createRoot({ key: ca, notAfter: daysFromNow(900) }), terms, REPLACE);
    if (when === "after") await drop();
    await cleanUp(at(20 * DAY).now);

    expect(await outcome(enrol(holder))).toBe("certificate_revoked");
  },
);

test("what is no plain renewal is refused, and changes nothing", async () => {
  const ca = createRoot();
  await trust(ca);
  const later = { key: ca, notAfter: daysFromNow(900) };
  for (const options of [
    { ...later, key: "P-256" },
    { ...later, subject: "/CN=Another Root" },
    { ...later, notAfter: daysFromNow(100) },
    { ...later, extensions: { nameConstraints: "permitted;email:example.com" } },
    { ...later, extensions: { basicConstraints: "critical,CA:true,pathlen:0" } },
    { ...later, extensions: { policyConstraints: "requireExplicitPolicy:0" } },
    { ...later, extensions: { inhibitAnyPolicy: "0" } },
  ] as CertificateOptions[]) {
    await expect(trust(createRoot(options), {}, REPLACE)).rejects.toThrow("the same name, key");
  }
  const { certificate } = await database().certificateAuthority.findFirstOrThrow();
  expect(certificate).toBe(ca.certificatePem);
});

test("an intermediate's end is announced, and its renewal reaches a holder at their next sign-in", async () => {
  const root = createRoot();
  const issuing = root.intermediate({ notAfter: daysFromNow(10) });
  await trust(root, { intermediates: [issuing.certificatePem] });
  const user = await enrol(issueTo(issuing));
  expect((await stateOf()).problems).toEqual([expect.stringMatching(/Issuing CA.* ends on/)]);

  const intermediates = [root.intermediate({ key: issuing }).certificatePem];
  await trust(root, { intermediates }, REPLACE);

  expect([await isLive(user), (await stateOf()).verdict]).toEqual([true, "ok"]);
  await renew(user, at(20 * DAY));
  expect(await outcome(signIn(user, at(21 * DAY)))).toBe("ok");
});

test("a CA's new key runs beside the old, with a cross-certificate", async () => {
  const old = createRoot();
  await trust(old, listOf(old));
  const veteran = await enrol(issueTo(old));

  const next = old.intermediate({ subject: "/CN=Test Root" });
  const crlUrls = [...listOf(old).crlUrls, ...listOf(next, "/next.crl").crlUrls];
  await trust(old, { crlUrls, intermediates: [next.certificatePem] }, REPLACE);

  const newcomer = await enrol(issueTo(next));
  for (const user of [veteran, newcomer]) expect(await outcome(signIn(user))).toBe("ok");
});
