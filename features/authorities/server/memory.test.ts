// A revocation is a fact that the site remembers, and nothing else bars a key.
import { describe, expect, test } from "vitest";
import { database } from "@/lib/server/database";
import { addKey } from "@/lib/server/keys/keys";
import { cleanUp } from "@/lib/server/storage/cleanup";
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
import { at, enrolment, isLive, outcome, sessionOf, signIn } from "@/test/support/in-process";
import {
  createRoot,
  daysFromNow,
  type Authority,
  type ListOptions,
} from "@/test/support/openssl-ca";
import { keyOf } from "@/test/support/publisher";
import { read } from "../pki/fixtures/samples";
import { entryFor } from "../pki/revocation-status";
import { describeLinks } from "../pki/scopes";
import { storeEntries } from "./list-entries";
import { removeAuthority } from "./manage";
import { refreshDue } from "./refresh";

const [MINUTE, DAY] = [60, 86_400];
const REVOKED = "certificate_revoked";
const publish = (ca: Authority, options: ListOptions = {}, path = "/ca.crl") =>
  publisher.publish(path, ca.list({ nextUpdate: daysFromNow(9), ...options }).der);
const publishDelta = (ca: Authority, deltaOf: number) => publish(ca, { deltaOf }, "/delta.crl");
const respond = (ca: Authority, options = {}, path = "/ocsp") =>
  publisher.publish(path, (request) => ca.answer(request, options));

const SOURCES = {
  list: (ca: Authority) => ({ crlUrls: [publish(ca)] }),
  responder: (ca: Authority) => ({ ocspUrls: [respond(ca)] }),
};

async function setUp(terms: (ca: Authority) => object = SOURCES.list, options = {}) {
  const ca = createRoot();
  await trust(ca, terms(ca));
  const user = await enrol(issueTo(ca, options));
  const withSameKey = () => ({ ...user, ...issueTo(ca, { id: user.id, key: user }), ...named });
  const named = { username: user.username };
  return { ca, user, withSameKey, learn: () => (publish(ca), refresh()) };
}

const withDeltas = (ca: Authority) => ({ crlUrls: [publish(ca), publishDelta(ca, 1)] });

describe("what a list has said", () => {
  test("outlives a delta whose successor builds on a list that nobody serves", async () => {
    const { ca, user } = await setUp(withDeltas);
    const [stranger, held] = [issueTo(ca), issueTo(ca)];
    for (const person of [user, stranger]) ca.revoke(person, "superseded");
    ca.hold(held);
    publishDelta(ca, 1);
    await refresh();
    publishDelta(ca, ca.list().number);
    await refresh();

    const attempts = [renew(user), enrol(stranger), enrol(held)];
    expect(await Promise.all(attempts.map(outcome))).toEqual([REVOKED, REVOKED, REVOKED]);
    expect((await stateOf()).problems).toEqual([expect.stringMatching(/builds on/)]);
    ca.release(held);
    publish(ca);
    await refresh();
    expect(await outcome(enrol(held))).toBe("ok");
  });

  test("counts when it comes after a newer one, which is then not read again", async () => {
    const { ca, user, learn } = await setUp();
    ca.revoke(user, "superseded");
    const older = ca.list().der;
    ca.release(user);
    await learn();
    publisher.publish("/ca.crl", older);
    const lastId = async () =>
      (await database().revocationList.aggregate({ _max: { id: true } }))._max;
    expect(await refresh()).toEqual([expect.stringMatching(/older than the stored/)]);
    expect(await isLive(user)).toBe(false);
    const before = await lastId();
    expect(await refresh()).toEqual([expect.stringMatching(/older than the stored/)]);
    expect(await lastId()).toEqual(before);
  });

  test.each(["list", "responder"] as const)("or a %s outlives its authority", async (source) => {
    const { ca, user, learn } = await setUp(SOURCES[source]);
    ca.revoke(user, "superseded");
    await learn();
    await removeAuthority("acme", new Date());
    await trust(ca);
    expect(await outcome(renew(user))).toBe(REVOKED);
  });

  test("is let go once the authority's own certificate has ended", async () => {
    const { ca, user, learn } = await setUp();
    ca.revoke(user, "superseded");
    await learn();
    await removeAuthority("acme", new Date());
    expect(await cleanUp(daysFromNow(364))).toMatchObject({ revocations: 0 });
    await cleanUp(daysFromNow(400));
    expect(await database().revocation.count()).toBe(0);
    expect(await database().knownCertificate.count({ where: { isCompromised: false } })).toBe(0);
  });

  test("of a hold that a delta lifted stays lifted", async () => {
    const { ca, user } = await setUp(withDeltas);
    ca.hold(user);
    publish(ca, { number: 3 });
    ca.release(user);
    publishDelta(ca, 3);
    await refresh();
    publishDelta(ca, ca.list().number);
    await refresh();
    expect(await outcome(signIn(user))).toBe("ok");
  });
});

describe.each(["list", "responder"] as const)("a key that a %s calls compromised", (source) => {
  test("stays out under its other certificates, on any account", async () => {
    const { ca, user, withSameKey, learn } = await setUp(SOURCES[source]);
    const other = withSameKey();
    const twin = await enrol({ ...other, username: "a" + user.username, ...(await own("a")) });
    async function own(prefix: string) {
      return { key: await selfSigned({ ...user, username: prefix + user.username }) };
    }
    ca.revoke(user, "keyCompromise");
    await learn();
    await cleanUp(daysFromNow(1));

    expect(await outcome(renew(other))).toBe(REVOKED);
    expect([await isLive(twin), await outcome(signIn(twin))]).toEqual([false, REVOKED]);
    const fresh = { ...user, username: "b" + user.username, ...(await own("b")) };
    expect(await outcome(enrol(fresh))).toBe(REVOKED);
  });

  test("is barred through a certificate that it no longer uses", async () => {
    const { ca, user, withSameKey, learn } = await setUp(SOURCES[source]);
    const opened = await renew(withSameKey());
    ca.revoke(user, "keyCompromise");
    await learn();
    expect([await isLive(opened), await outcome(signIn(user))]).toEqual([false, REVOKED]);
  });

  test("is not one that was revoked because its CA's has leaked", async () => {
    const { ca, user, withSameKey, learn } = await setUp(SOURCES[source]);
    ca.revoke(user, "CACompromise");
    await learn();
    expect(await outcome(renew(withSameKey()))).toBe("ok");
  });

  test("is one of a CA, too", async () => {
    const root = createRoot();
    const issuing = root.intermediate();
    const reissued = root.intermediate({ key: issuing });
    const terms = { list: { crlUrls: [publish(root), publish(issuing, {}, "/issuing.crl")] } };
    const ocspUrls = [respond(root), respond(issuing, {}, "/issuing")];
    const intermediates = [reissued.certificatePem, issuing.certificatePem];
    await trust(root, { intermediates, ...(source === "list" ? terms.list : { ocspUrls }) });
    const user = await enrol(issueTo(issuing));
    root.revoke(issuing, "CACompromise");
    publish(root);
    await refresh();
    expect(await outcome(renew(user))).toBe(REVOKED);
  });
});

test("a certificate that was only superseded leaves its key free, and a CA's too", async () => {
  const root = createRoot();
  const issuing = root.intermediate();
  const intermediates = [issuing, root.intermediate({ key: issuing })].map(
    (it) => it.certificatePem,
  );
  await trust(root, { intermediates, crlUrls: [publish(root), publish(issuing, {}, "/sub.crl")] });
  const user = await enrol(issueTo(issuing));
  root.revoke(issuing, "superseded");
  issuing.revoke(user, "superseded");
  publish(root);
  publish(issuing, {}, "/sub.crl");
  await refresh();
  const { key } = issueTo(issuing, { id: user.id, key: user });
  expect(await outcome(renew({ ...user, key }))).toBe("ok");
});

test("a later authority that checks nothing does not take what an earlier one refuses", async () => {
  const { ca, user, learn } = await setUp();
  await trust(ca, { name: "later" });
  ca.revoke(user, "superseded");
  await learn();
  expect(await outcome(enrol({ ...user, username: "again" }))).toBe(REVOKED);
});

describe("a responder's", () => {
  test.each(["revoke", "hold"] as const)("word to %s counts when it is stale", async (act) => {
    const { ca, user } = await setUp(SOURCES.responder);
    ca[act](user);
    respond(ca, { minutes: null });
    expect(await outcome(signIn(user, at(11 * MINUTE)))).toBe(REVOKED);
    expect(await isLive(user)).toBe(false);
  });

  test("word on a CA bars at once all that are below it", async () => {
    const root = createRoot();
    const issuing = root.intermediate();
    const ocspUrls = [respond(issuing), respond(root, {}, "/root")];
    await trust(root, { intermediates: [issuing.certificatePem], ocspUrls });
    const user = await enrol(issueTo(issuing));
    root.revoke(issuing, "cessationOfOperation");
    expect(await outcome(renew(user, at(11 * MINUTE)))).toBe(REVOKED);
    expect([await isLive(user), await outcome(signIn(user))]).toEqual([false, REVOKED]);
  });

  test("hold gives way to a newer list, and not to an older one", async () => {
    const { ca, user } = await setUp(SOURCES.responder);
    const crlUrls = [publish(ca)];
    ca.hold(user);
    await refresh();
    await trust(ca, { crlUrls }, { replaces: true });
    expect(await outcome(signIn(user))).toBe(REVOKED);
    ca.release(user);
    publish(ca, { thisUpdate: at(5).now });
    await refresh();
    expect(await outcome(signIn(user))).toBe("ok");
  });

  test.each(["refuses", "hangs"])("neighbour that %s costs its keys nothing", async (fault) => {
    const root = createRoot();
    const [dead, alive] = [root.intermediate(), root.intermediate({ subject: "/CN=Alive" })];
    const ocspUrls = [respond(dead), respond(alive, {}, "/alive")];
    const intermediates = [dead, alive].map((it) => it.certificatePem);
    await trust(root, { intermediates, ocspUrls, crlUrls: [publish(root)] });
    await multiply((await enrol(issueTo(dead))).session, 120);
    const user = await enrol(issueTo(alive));
    alive.revoke(user);
    const { issuerKeyHash } = (await describeLinks([read(user), read(alive)]))[0]!.ocsp;
    const isOfAlive = (request: Buffer) => request.toString("hex").includes(issuerKeyHash);
    publisher.publish("/alive", (request) => (isOfAlive(request) ? alive.answer(request) : ""));
    publisher.publish("/ocsp", (_, response) => void (fault === "refuses" && response.destroy()));
    publisher.requests.length = 0;
    await refreshDue(at(11 * MINUTE).now);

    expect(await isLive(user)).toBe(false);
    expect((await stateOf()).verdict).toBe("FAIL");
    const asked = publisher.requests.filter((path) => path === "/ocsp").length;
    if (fault === "hangs") expect(asked).toBeLessThan(30);
  });
});

/** Copies of a key that is signed in, each with a certificate of its own that sorts first. */
async function multiply({ id, keyId }: { id: string; keyId: string }, count: number) {
  const where = { id: keyId };
  const { issued, ...key } = await database().key.findUniqueOrThrow({
    where,
    include: { issued: true },
  });
  const session = await database().session.findUniqueOrThrow({ where: { id } });
  const [leaf, ...higher] = issued!.links as object[];
  const ids = Array.from({ length: count }, () => `00000000${crypto.randomUUID().slice(8)}`);
  await database().key.createMany({ data: ids.map((id) => ({ ...key, id, fingerprint: id })) });
  await database().issuedKey.createMany({
    data: ids.map((id) => ({ ...issued!, keyId: id, links: [{ ...leaf, id }, ...higher] })),
  });
  await database().session.createMany({
    data: ids.map((id) => ({ ...session, id, keyId: id, tokenHash: id })),
  });
}

test("one key's list covers a CA's next key only if the operator gave that key", async () => {
  const ca = createRoot();
  const next = ca.intermediate({ subject: "/CN=Test Root" });
  const terms = { crlUrls: [publish(ca)] };
  await trust(ca, terms);
  const person = issueTo(next);
  const bringing = { ...person, key: keyOf(person, next) };
  expect(await outcome(enrol(bringing))).toBe("revocation_unavailable");
  await trust(ca, { ...terms, intermediates: [next.certificatePem] }, { replaces: true });
  expect(await outcome(enrol(bringing))).toBe("ok");
  await trust(ca, terms, { replaces: true });
  expect(await outcome(signIn(person))).toBe("revocation_unavailable");
});

test("a sign-in that ended with its certificate does not come back with the next", async () => {
  const { user, withSameKey } = await setUp(SOURCES.list, { notAfter: at(10 * MINUTE).now });
  const opened = await renew(withSameKey(), at(11 * MINUTE));
  expect(await isLive(opened, at(12 * MINUTE))).toBe(true);
  expect(await isLive(user, at(12 * MINUTE))).toBe(false);
});

test("a certificate with no proof of its key is not noted, so it bars nobody's key", async () => {
  const { ca, user, withSameKey, learn } = await setUp();
  const other = withSameKey();
  ca.revoke(other, "keyCompromise");
  await learn();
  const key = { ...issueTo(ca).key, certificate: other.key.certificate };
  expect(await outcome(renew({ ...user, key }))).toBe("invalid_signature");
  expect(await outcome(signIn(user))).toBe("ok");
});

test.each([0, 10_000])("of entries %i apart for one certificate, the worst counts", async (gap) => {
  const id = -1 - gap;
  const between = Array.from({ length: gap }, (_, index) => ({
    serial: `f${index}`,
    ...entryFor(0n),
  }));
  const entries = (reasons: bigint[]) =>
    reasons.map((reason, index) => ({ serial: `0${index}`, ...entryFor(reason) }));
  await storeEntries(id, [
    ...entries([8n, 6n, 6n, 4n, 1n, 4n]),
    ...between,
    ...entries([6n, 8n, 4n, 6n, 4n, 1n]),
  ]);
  const where = { listId: id, serial: { lt: "f" } };
  const stored = await database().revocationEntry.findMany({ where, orderBy: { serial: "asc" } });
  expect(stored.map((it) => it.compromise ?? it.status).join()).toBe(
    "held,held,revoked,revoked,key,key",
  );
});

test("when two devices' certificates have ended, each can be renewed", async () => {
  const short = { notAfter: daysFromNow(2) };
  const { ca, user, withSameKey } = await setUp(SOURCES.list, short);
  const second = issueTo(ca, { id: user.id, ...short });
  await addKey(await sessionOf(user.token), "Laptop", await enrolment(second.key));
  await renew(withSameKey(), at(3 * DAY));
  const { key } = issueTo(ca, { id: user.id, key: second });
  expect(await outcome(renew({ ...user, key }, at(3 * DAY)))).toBe("ok");
  for (const device of [user, { ...user, key }]) {
    expect(await outcome(signIn(device, at(3 * DAY)))).toBe("ok");
  }
});
