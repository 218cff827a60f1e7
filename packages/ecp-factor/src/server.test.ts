import { createHash } from "node:crypto";
import { PrismaPg } from "@prisma/adapter-pg";
import fc from "fast-check";
import { afterAll, afterEach, beforeEach, expect, test, vi } from "vitest";
import { openssl } from "@/lib/keys/fixtures/openssl";
import { sample } from "@/lib/keys/fixtures/samples";
import { addDatabase, rowsOf } from "@/test/support/database";
import { DAY, generateClient, pass, refusal, sending, shipped } from "../tests/support";
import { storeChecks } from "./conformance";
import { openKeyFile } from "./keys";
import { prismaStore } from "./prisma";
import { createFactor, type Factor, type FactorOptions } from "./server";

// The models of the first release, without those of the life cycle.
const PrismaClient = await generateClient("models.prisma");
const url = await addDatabase(process.env.DATABASE_URL!);
await rowsOf(url, shipped("migration.sql"));

const clients = [0, 1].map(
  () => new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) }),
);
const instances = (options: Partial<FactorOptions> = {}) =>
  clients.map((client) => createFactor({ store: prismaStore(client), ...options })) as [
    Factor,
    Factor,
  ];
const [factor, second] = instances({ challengesPerMinute: 1e6 });

beforeEach(() => rowsOf(url, "TRUNCATE ecp_keys, ecp_nonces, ecp_rate_limits"));
afterEach(() => vi.useRealTimers());
afterAll(() => Promise.all(clients.map((client) => client.$disconnect())));

const ANN = { id: "cmj0ann", username: "ann" };
const [ann, eve] = [(await sample()).key, (await sample()).key];

const request = (headers = {}) => new Request("http://localhost/ecp/challenge/", { headers });
const from = (address: string) => request({ "x-forwarded-for": address });
const { proof, enrolment } = sending(() => factor.challenge(request()));

test.each(Object.entries(storeChecks))("%s", (_title, check) => check(prismaStore(clients[0])));

test.each(["P-256", "P-384", "P-521", "RSA"] as const)(
  "a key of %s enrols and signs",
  async (kind) => {
    const { key } = await sample(kind);
    const enrolled = await factor.enrol(ANN, await enrolment(key));
    expect(enrolled.fingerprint).toBe(key.publicKey.fingerprint);
    expect(await second.verify(ANN.id, await proof(key))).toEqual(enrolled);
    expect(await refusal(second.verify(ANN.id, await proof(eve)))).toBe("invalid_signature");
  },
);

test("OpenSSL can be the client, with a form's strings", async () => {
  const key = openssl("ecparam -name prime256v1 -genkey -noout");
  const certificate = `${openssl("req -x509 -key key -subj /CN=ann -days 1", { key })}`;
  async function signed() {
    const { nonce, nonce_id } = await (await factor.challenge(request())).json();
    const signature = openssl("dgst -sha256 -sign key nonce", { key, nonce }).toString("hex");
    return { nonce_id: `${nonce_id}`, signature, password: "ignored" };
  }
  await factor.enrol(ANN, { certificate, ...(await signed()) });
  expect(await refusal(factor.verify(ANN.id, await signed()))).toBe("admitted");
});

test("a key opens from text or a Blob, and its proof may come as a FormData", async () => {
  const { key, plainPem } = await sample();
  await factor.enrol(ANN, await enrolment(key));
  for (const file of [plainPem, new Blob([plainPem])]) {
    const form = new FormData();
    const sent = await proof(await openKeyFile(file));
    for (const [name, value] of Object.entries(sent)) form.set(name, `${value}`);
    expect(await refusal(factor.verify(ANN.id, form))).toBe("admitted");
  }
});

test("a store that gives undefined has no key", async () => {
  const store = { ...prismaStore(clients[0]), findKey: async () => undefined as never };
  expect(await createFactor({ store }).isEnrolled(ANN.id)).toBe(false);
});

test("a user with no key is refused, also once it was removed", async () => {
  expect(await refusal(factor.verify(ANN.id, await proof(ann)))).toBe("invalid_signature");
  await factor.enrol(ANN, await enrolment(ann));
  expect([await factor.isEnrolled(ANN.id), await factor.isEnrolled("other")]).toEqual([
    true,
    false,
  ]);
  expect([await factor.remove(ANN.id), await factor.remove(ANN.id)]).toEqual([true, false]);
  expect(await refusal(factor.verify(ANN.id, await proof(ann)))).toBe("invalid_signature");
});

test("a key whose certificate has ended is refused, and still counts as enrolled", async () => {
  await factor.enrol(ANN, await enrolment(ann));
  pass(2 * DAY);
  expect(await refusal(factor.verify(ANN.id, await proof(ann)))).toBe("certificate_expired");
  expect(await factor.isEnrolled(ANN.id)).toBe(true);
});

test("a nonce serves once, of any number of tries on two instances", async () => {
  await factor.enrol(ANN, await enrolment(ann));
  const sent = await proof(ann);
  const tries = Array.from({ length: 20 }, (_, at) =>
    [factor, second][at % 2]!.verify(ANN.id, sent),
  );
  expect((await Promise.all(tries.map(refusal))).sort()).toEqual([
    "admitted",
    ...Array(19).fill("nonce_not_found"),
  ]);
});

test.each([
  ["00", "invalid_signature"],
  ["not hex", "invalid_request"],
])("an attempt with the signature %j uses up the nonce", async (signature, code) => {
  await factor.enrol(ANN, await enrolment(ann));
  const sent = await proof(ann);
  expect(await refusal(factor.verify(ANN.id, { ...sent, signature }))).toBe(code);
  expect(await refusal(factor.verify(ANN.id, sent))).toBe("nonce_not_found");
});

test("a nonce lasts five minutes, and cleanup takes only what has expired", async () => {
  await factor.enrol(ANN, await enrolment(ann));
  const [early, late] = [await proof(ann), await proof(ann), await proof(ann)];
  expect(await factor.cleanup()).toBe(0);
  pass(280_000);
  expect(await refusal(factor.verify(ANN.id, early))).toBe("admitted");
  pass(21_000);
  expect(await refusal(factor.verify(ANN.id, late))).toBe("nonce_expired");
  expect([await factor.cleanup(), await factor.isEnrolled(ANN.id)]).toEqual([2, true]);
});

test("a key is replaced only when the app says so", async () => {
  const both = [await enrolment(ann), await enrolment(eve)];
  const results = await Promise.all(
    [factor, second].map((it, at) => refusal(it.enrol(ANN, both[at]!))),
  );
  expect(results.toSorted()).toEqual(["admitted", "key_already_added"]);
  const [kept, other] = results[0] === "admitted" ? [ann, eve] : [eve, ann];

  const asked = { ...(await enrolment(other)), replace: true };
  expect(await refusal(factor.enrol(ANN, asked, { replace: "false" as never }))).toBe(
    "key_already_added",
  );
  expect(await refusal(factor.verify(ANN.id, await proof(kept)))).toBe("admitted");
  await factor.enrol(ANN, await enrolment(other), { replace: true });
  expect(await refusal(factor.verify(ANN.id, await proof(kept)))).toBe("invalid_signature");
  expect(await refusal(factor.verify(ANN.id, await proof(other)))).toBe("admitted");
});

test.each([
  ["invalid_signature", async () => ({ ...(await enrolment(ann)), ...(await proof(eve)) })],
  ["invalid_certificate", () => enrolment(ann, "eve")],
  ["certificate_expired", () => enrolment(ann, "ann", -3 * DAY)],
  ["certificate_not_yet_valid", () => enrolment(ann, "ann", DAY)],
  ["invalid_certificate", async () => ({ ...(await proof(ann)), certificate: "Dear Sir" })],
  [
    "private_key_uploaded",
    async () => ({ ...(await proof(ann)), certificate: (await sample()).plainPem }),
  ],
  ["invalid_request", async () => ({ ...(await proof(ann)), certificate: "x".repeat(65_537) })],
  ["invalid_request", async () => ({ certificate: (await enrolment(ann)).certificate })],
  ["nonce_not_found", async () => ({ ...(await enrolment(ann)), nonce_id: 2 ** 53 - 1 })],
])("an enrolment that earns %s stores nothing", async (code, make) => {
  expect(await refusal(factor.enrol(ANN, await make()))).toBe(code);
  expect(await factor.isEnrolled(ANN.id)).toBe(false);
});

test("whatever is sent gets a refusal with a code", async () => {
  const value = fc.oneof(fc.anything(), fc.nat(), fc.constant("00"));
  const sent = fc.oneof(
    fc.anything(),
    fc.record({ nonce_id: value, signature: value, certificate: value }),
  );
  const property = fc.asyncProperty(sent, async (given) => {
    for (const call of [
      factor.verify(ANN.id, given as never),
      factor.enrol(ANN, given as never),
    ].map(refusal)) {
      expect(["invalid_request", "nonce_not_found"]).toContain(await call);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("an id is any string, and no two share a key", async () => {
  const hashed = `sha256 ${createHash("sha256").update("\0", "utf16le").digest("hex")}`;
  const long = Array.from({ length: 5_000 }, (_, at) => at).join();
  const ids = [
    "",
    "a",
    "A",
    "a ",
    "a\n",
    "\0",
    hashed,
    "\ud800",
    "\ud801",
    "\ufffd",
    "' OR ''='",
    long,
  ];
  for (const id of ids) {
    expect(await factor.isEnrolled(id)).toBe(false);
    await factor.enrol({ id, username: "ann" }, await enrolment(ann));
    await factor.verify(id, await proof(ann));
  }
  for (const id of ids) expect(await factor.remove(id)).toBe(true);
});

test.each([undefined, null, 7, { not: "" }])(
  "the id %j is refused, and touches no key",
  async (given) => {
    const id = given as never;
    await factor.enrol(ANN, await enrolment(ann));
    const [sent, made] = [await proof(ann), await enrolment(ann)];
    const calls = [
      factor.isEnrolled(id),
      factor.findKey(id),
      factor.remove(id),
      factor.verify(id, sent),
      factor.enrol({ ...ANN, id }, made),
    ];
    expect(await Promise.all(calls.map(refusal))).toEqual(Array(5).fill("invalid_request"));
    expect(await factor.isEnrolled(ANN.id)).toBe(true);
  },
);

test("an address gets ten challenges a minute, across instances", async () => {
  const two = instances();
  const asks = Array.from({ length: 30 }, (_, at) =>
    two[at % 2]!.challenge(from(`10.0.0.${at}, 203.0.113.7`)),
  );
  const answers = (await Promise.all(asks)).sort((a, b) => a.status - b.status);
  expect(answers.map(({ status }) => status)).toEqual([
    ...Array(10).fill(200),
    ...Array(20).fill(429),
  ]);
  expect(await answers[0]!.json()).toEqual({
    nonce: expect.stringMatching(/^[\da-f]{64}$/),
    nonce_id: expect.any(Number),
  });
  expect(answers[0]!.headers.get("cache-control")).toBe("no-store");
  expect(await answers[29]!.json()).toEqual({
    code: "too_many_requests",
    error: expect.stringContaining("Try again in"),
  });
  expect(Number(answers[29]!.headers.get("retry-after"))).toBeGreaterThan(0);
  expect(await rowsOf(url, "SELECT FROM ecp_nonces")).toHaveLength(10);

  expect((await two[0].challenge(from("203.0.113.8"))).status).toBe(200);
  pass(61_000);
  expect((await two[0].challenge(from("203.0.113.7"))).status).toBe(200);
});

test.each([
  ["2001:db8:1:2::1", "2001:db8:1:2::2", 429],
  ["2001:db8:1:2::1", "2001:db8:1:3::1", 200],
  ["::ffff:203.0.113.7", "203.0.113.7", 429],
  ["::ffff:203.0.113.7", "::ffff:203.0.113.8", 200],
  ["fe80::1%eth0", "fe80::2", 429],
])("after %s, %s gets %i, from the header or the app's own way", async (first, next, status) => {
  for (const addressOf of [undefined, ({ headers }: Request) => headers.get("x-forwarded-for")]) {
    await rowsOf(url, "TRUNCATE ecp_rate_limits");
    const [limited] = instances({ challengesPerMinute: 1, addressOf });
    await limited.challenge(from(first));
    expect((await limited.challenge(from(next))).status).toBe(status);
  }
});

test("the app's own way replaces the header, and unknown senders share one count", async () => {
  const [own] = instances({
    challengesPerMinute: 1,
    addressOf: ({ headers }) => headers.get("x-tenant"),
  });
  const statuses = [];
  for (const [at, tenant] of ["a", "b", "a", undefined, undefined].entries()) {
    const headers = { "x-forwarded-for": `203.0.113.${at}`, ...(tenant && { "x-tenant": tenant }) };
    statuses.push((await own.challenge(request(headers))).status);
  }
  expect(statuses).toEqual([200, 200, 429, 200, 429]);
});

test.each([
  [{ "sec-fetch-site": "cross-site" }, 403],
  [{ "sec-purpose": "prefetch" }, 400],
])("a request with %j gets %i, and is not counted", async (headers, status) => {
  expect((await factor.challenge(request(headers))).status).toBe(status);
  expect(await rowsOf(url, "SELECT FROM ecp_rate_limits")).toEqual([]);
});

test("a page at an allowed origin may read its challenge, and no other", async () => {
  const [open] = instances({ allowedOrigins: ["https://app.example.com"] });
  const answers = [];
  for (const origin of ["https://app.example.com", "https://app.example.com.example.org", "null"]) {
    const { status, headers } = await open.challenge(
      request({ origin, "sec-fetch-site": "cross-site" }),
    );
    answers.push([status, headers.get("access-control-allow-origin")]);
  }
  expect(answers).toEqual([
    [200, "https://app.example.com"],
    [403, null],
    [403, null],
  ]);
});

test("every name in the database starts with ecp_, and no table refers to another", async () => {
  const names = await rowsOf(
    url,
    "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace",
  );
  expect(names).toEqual(Array(8).fill({ relname: expect.stringMatching(/^ecp_/) }));
  expect(await rowsOf(url, "SELECT FROM pg_constraint WHERE contype = 'f'")).toEqual([]);
});

test("a client without the models is told so", () => {
  expect(() => prismaStore({} as never)).toThrow("models.prisma");
});
