// Checks that only a race, or two sources that disagree, can reach.
import { afterEach, expect, test, vi } from "vitest";
import { database } from "@/lib/server/database";
import { storeKey, verifyEnrolment } from "@/lib/server/keys/enrolment";
import { renewKey } from "@/lib/server/keys/keys";
import {
  beforeNextTransaction,
  enrol,
  issueTo,
  publisher,
  refresh,
  renew,
  trust,
} from "@/test/support/authorities";
import { at, enrolment, isLive, outcome, signIn } from "@/test/support/in-process";
import { createRoot } from "@/test/support/openssl-ca";
import { deleteDeadLists } from "./list-entries";
import { removeAuthority, unbindIdentity } from "./manage";
import { BATCH_KEYS, lockAuthority } from "./standing";

afterEach(() => void vi.restoreAllMocks());
const ca = createRoot();
const publish = (options = {}) => publisher.publish("/ca.crl", ca.list(options).der);
const respond = () => publisher.publish("/ocsp", (request) => ca.answer(request));

async function setUp(terms: object = { crlUrls: [publish()] }) {
  await trust(ca, terms);
  return enrol(issueTo(ca));
}

test("another authority cannot take over this one's key", async () => {
  const user = await setUp();
  const { session } = user;
  const otherCa = createRoot({ subject: "/CN=Other" });
  await trust(otherCa, { name: "other" });
  const sameKey = await enrolment(issueTo(otherCa, { key: user }).key);
  expect(await outcome(renewKey(session, session.keyId, sameKey))).toBe("untrusted_certificate");
});

test("a key is not stored if its authority's name has gone to another meanwhile", async () => {
  const user = await setUp({});
  const next = await enrolment(issueTo(ca, { id: user.id }).key);
  const certificate = await verifyEnrolment(next, user.username, new Date());
  await removeAuthority("acme", new Date());
  await trust(createRoot());
  const storing = database().$transaction((queries) =>
    storeKey(queries, user.session.user.id, certificate, { name: "Late", createdAt: new Date() }),
  );
  expect(await outcome(storing)).toBe("untrusted_certificate");
});

test("the older of two authorities gives the identity, and unbinding bars one account only", async () => {
  const other = await setUp({});
  await trust(ca, { name: "a later one" });
  const { session } = await enrol(issueTo(ca));
  expect(session.identity?.authority).toBe("acme");
  await unbindIdentity(session, "acme");
  expect(await isLive(other)).toBe(true);
});

test("a revoked certificate gets no guess at the password, and no later list undoes it", async () => {
  const user = await setUp();
  ca.revoke(user);
  publish();
  await refresh();
  expect(await outcome(renew({ ...user, password: "wrong" }))).toBe("certificate_revoked");
  ca.release(user);
  publish();
  await refresh();
  expect(await outcome(signIn(user))).toBe("certificate_revoked");
});

test("a slow load gives way to a newer list, and one that was given up does not go live", async () => {
  await setUp();
  const live = () => database().revocationList.findMany({ where: { state: "live" } });
  publish({ number: 100 });
  beforeNextTransaction(() => (publish({ number: 101 }), refresh()));
  await refresh();
  expect(await live()).toMatchObject([{ number: "101" }]);

  publish({ number: 102 });
  beforeNextTransaction(() => database().revocationList.deleteMany({ where: { number: "102" } }));
  expect(await refresh()).toEqual([expect.stringMatching(/given up/)]);
  expect(await live()).toMatchObject([{ number: "101" }]);
  await removeAuthority("acme", new Date());
  await deleteDeadLists(at(3601).now);
  expect(await database().revocationList.count()).toBe(0);
});

test("of two lists with one number and time, the longer counts", async () => {
  const same = { number: 1, thisUpdate: at(-60).now };
  const user = await setUp({ crlUrls: [publish(same)] });
  ca.revoke(user);
  publish(same);
  await refresh();
  expect(await isLive(user)).toBe(false);
});

test("a refresh reaches the keys after its first batch", async () => {
  const user = await setUp();
  const { issued, ...key } = await database().key.findUniqueOrThrow({
    where: { id: user.session.keyId },
    include: { issued: true },
  });
  const ids = Array.from({ length: 2 * BATCH_KEYS }, () => crypto.randomUUID());
  await database().key.createMany({ data: ids.map((id) => ({ ...key, id, fingerprint: id })) });
  await database().issuedKey.createMany({
    data: ids.map((keyId) => ({ ...issued, keyId }) as never),
  });
  ca.revoke(user);
  publish();
  await refresh();
  expect(await database().issuedKey.count({ where: { standing: "good" } })).toBe(0);
});

test("only one transaction at a time holds an authority", async () => {
  await trust(ca);
  await database().$transaction(async (queries) => {
    await lockAuthority(queries, "acme");
    const second = database().$executeRaw`SELECT FROM certificate_authorities FOR SHARE NOWAIT`;
    await expect(second).rejects.toThrow(/lock/);
  });
});

test("an answer gives way neither to an older one nor, once revoked, to any", async () => {
  const user = await setUp({ ocspUrls: [respond()] });
  await database().ocspAnswer.updateMany({ data: { status: "held", thisUpdate: at(99).now } });
  await refresh();
  expect(await outcome(signIn(user))).toBe("certificate_revoked");

  await database().ocspAnswer.updateMany({ data: { status: "revoked", thisUpdate: at(-99).now } });
  expect(await outcome(renew(user))).toBe("certificate_revoked");
});

test("a revocation counts whether the list or the responder knows of it", async () => {
  const ocspUrls = [respond()];
  const [answered, listed] = [await setUp({ ocspUrls }), await enrol(issueTo(ca))];
  ca.revoke(listed);
  const crlUrls = [publish({ thisUpdate: at(-99).now, nextUpdate: at(-9).now })];
  ca.release(listed);
  ca.revoke(answered);
  await trust(ca, { ocspUrls, crlUrls }, { replaces: true });
  expect(await isLive(listed)).toBe(false);

  ca.release(answered);
  publish();
  await refresh();
  expect(await outcome(renew(answered))).toBe("certificate_revoked");
});
