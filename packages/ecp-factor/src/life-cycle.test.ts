import { PrismaPg } from "@prisma/adapter-pg";
import { Pool } from "pg";
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { sample } from "@/lib/keys/fixtures/samples";
import { addDatabase, rowsOf } from "@/test/support/database";
import { DAY, generateClient, pass, refusal, sending, shipped } from "../tests/support";
import { stateChecks, storeChecks } from "./conformance";
import type { OpenedKey } from "./keys";
import { prismaStore } from "./prisma";
import { createFactor, type Store } from "./server";
import { sqlStore } from "./sql";

const PrismaClient = await generateClient("models.prisma", "life-cycle.prisma");
const url = await addDatabase(process.env.DATABASE_URL!);
await rowsOf(url, shipped("migration.sql") + shipped("life-cycle.sql"));
const client = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
// Neither store may depend on the connection's time zone.
const pool = new Pool({ connectionString: url, options: "-c TimeZone=Asia/Kathmandu" });

const stores = {
  prisma: prismaStore(client),
  pg: sqlStore((text, values) => pool.query(text, values)),
};
const factorOn = (store: Store) => createFactor({ store, challengesPerMinute: 1e6 });
// Two instances, each with another kind of store on the same tables.
const [factor, second] = [factorOn(stores.prisma), factorOn(stores.pg)];
const released: Store = { ...stores.pg, findState: undefined, saveState: undefined };

beforeEach(() => pool.query("TRUNCATE ecp_keys, ecp_nonces, ecp_rate_limits, ecp_states"));
afterEach(() => vi.useRealTimers());
afterAll(() => Promise.all([client.$disconnect(), pool.end()]));

const ANN = { id: "cmj0ann", username: "ann" };
const [ann, next, eve] = [(await sample()).key, (await sample("RSA")).key, (await sample()).key];
const { proof, enrolment } = sending(() => factor.challenge(new Request("http://localhost/")));
const forAYear = (key: OpenedKey) => enrolment(key, "ann", 0, 365);
const enrol = async () => (await factor.enrol(ANN, await forAYear(ann))).recoveryCodes!;
const recovery = async (code: unknown, key = next) => ({ code, ...(await forAYear(key)) });
const stamp = async () => (await second.status(ANN.id)).stamp;
const signs = async (key: OpenedKey) => refusal(second.verify(ANN.id, await proof(key)));

describe.each(Object.entries(stores))("the store on %s", (_name, store) => {
  test.each(Object.entries({ ...storeChecks, ...stateChecks }))("%s", (_title, check) =>
    check(store),
  );
});

test.each<[string, Partial<Store>]>([
  ["counts", { countRequest: async (_bucket, { expiresAt }) => ({ count: 1, expiresAt }) }],
  ["nonces", { takeNonce: async () => ({ nonce: "ab", expiresAt: new Date() }) }],
  ["keys", { saveKey: (id, key) => stores.pg.saveKey(id, key, { replace: true }) }],
  ["ids", { findKey: (id) => stores.pg.findKey(id.trim()) }],
  ["expiry", { removeExpired: () => stores.pg.removeExpired(new Date("2100-01-01")) }],
  ["versions", { saveState: async (...args) => (await stores.pg.saveState(...args), true) }],
])("the checks find a store that is wrong about %s", async (_what, fault) => {
  const results = [];
  for (const check of Object.values({ ...storeChecks, ...stateChecks })) {
    results.push(await refusal(check({ ...stores.pg, ...fault })));
  }
  expect(results).toContain("ERR_ASSERTION");
});

test("a code enrols a new key once, however it is typed, and ends the sessions", async () => {
  const codes = await enrol();
  expect(new Set(codes).size).toBe(10);
  expect(JSON.stringify(await rowsOf(url, "TABLE ecp_states"))).not.toContain(codes[0]);
  const before = await stamp();

  const recovered = await second.recover(ANN, await recovery(` ${codes[0]!.toLowerCase()}`));
  expect([await signs(ann), await signs(next)]).toEqual(["invalid_signature", "admitted"]);
  expect(await factor.status(ANN.id)).toMatchObject({
    stamp: recovered.stamp,
    key: { codesLeft: 9 },
  });
  expect(recovered.stamp).not.toBe(before);
  expect(await refusal(factor.recover(ANN, await recovery(codes[0], eve)))).toBe("recovery_failed");
});

test("of recoveries at once with one code, one wins", async () => {
  const [code] = await enrol();
  const sent = [await recovery(code, next), await recovery(code, eve)];
  const results = await Promise.all(
    [factor, second].map((it, at) => refusal(it.recover(ANN, sent[at]!))),
  );
  expect(results.toSorted()).toEqual(["admitted", "recovery_failed"]);
  expect(await signs(results[0] === "admitted" ? next : eve)).toBe("admitted");
});

test("an account has five guesses an hour, also when they come at once", async () => {
  const [code] = await enrol();
  const guesses = await Promise.all(Array.from({ length: 9 }, (_, at) => recovery(`guess ${at}`)));
  const results = await Promise.all(
    guesses.map((it, at) => refusal([factor, second][at % 2]!.recover(ANN, it))),
  );
  expect(results.filter((it) => it === "recovery_failed")).toHaveLength(5);
  expect(await refusal(factor.recover(ANN, await recovery(code)))).toBe("too_many_requests");
  expect(await signs(ann)).toBe("admitted");
  pass(3_601_000);
  expect(await refusal(factor.recover(ANN, await recovery(code)))).toBe("admitted");
});

test("a recovery that is malformed, or that the new key did not sign, costs no code", async () => {
  const [code] = await enrol();
  for (const given of [undefined, " ", 7, [code]]) {
    await expect(factor.recover(ANN, await recovery(given))).rejects.toThrow("Type one of your");
  }
  const unsigned = { ...(await recovery(code)), ...(await proof(eve)) };
  expect(await refusal(factor.recover(ANN, unsigned))).toBe("invalid_signature");
  expect((await factor.status(ANN.id)).key?.codesLeft).toBe(10);
});

test("a key warns for its last 30 days, and the same file renews it after its end", async () => {
  const [code] = await enrol();
  const before = await stamp();
  const standings = [];
  for (const days of [334, 2, 30]) {
    pass(days * DAY);
    standings.push((await factor.status(ANN.id)).key?.standing);
  }
  expect(standings).toEqual(["valid", "expiring", "expired"]);
  expect(await signs(ann)).toBe("certificate_expired");

  expect(await refusal(factor.renew(ANN, await forAYear(eve)))).toBe("invalid_signature");
  await factor.renew(ANN, await forAYear(ann));
  expect([await signs(ann), await stamp()]).toEqual(["admitted", before]);
  expect(await refusal(factor.renew(ANN, await enrolment(ann)))).toBe("invalid_certificate");
  expect(await refusal(factor.recover(ANN, await recovery(code)))).toBe("admitted");
});

test("only the key gets new codes, and the old ones end", async () => {
  const [old] = await enrol();
  expect(await refusal(factor.renewCodes(ANN, await proof(eve)))).toBe("invalid_signature");
  const [fresh] = await factor.renewCodes(ANN, await proof(ann));
  expect(await refusal(factor.recover(ANN, await recovery(old)))).toBe("recovery_failed");
  expect(await refusal(factor.recover(ANN, await recovery(fresh)))).toBe("admitted");
});

test.each(["reset", "remove"] as const)(
  "after %s no earlier stamp counts, nor a code",
  async (method) => {
    const stamps = [await stamp()];
    const [code] = await enrol();
    stamps.push(await stamp());
    expect([await factor[method](ANN.id), await factor[method](ANN.id)]).toEqual([true, false]);
    stamps.push(await stamp());
    expect(await refusal(factor.recover(ANN, await recovery(code)))).toBe("recovery_failed");
    expect(await refusal(factor.renew(ANN, await forAYear(ann)))).toBe("invalid_signature");
    const ended = { ...ANN, stamp: stamps[0] };
    expect(await refusal(factor.enrol(ended, await forAYear(eve)))).toBe("signed_out");
    await enrol();
    expect(new Set([...stamps, await stamp()]).size).toBe(4);
  },
);

test.each([{}, new FormData(), { nonce_id: "", signature: "" }])(
  "a missing proof is told in a sentence for people",
  (sent) => expect(factor.verify(ANN.id, sent)).rejects.toThrow("Choose your key file"),
);

test("a store of seven methods signs in, and names what it lacks for more", async () => {
  const old = factorOn(released);
  expect(await old.enrol(ANN, await forAYear(ann))).not.toHaveProperty("recoveryCodes");
  await old.verify(ANN.id, await proof(ann));
  expect((await old.status(ANN.id)).key).toMatchObject({ standing: "valid", codesLeft: null });
  for (const call of [
    async () => old.renew(ANN, await forAYear(ann)),
    async () => old.recover(ANN, await recovery("code")),
    async () => old.renewCodes(ANN, await proof(ann)),
    async () => old.reset(ANN.id),
  ]) {
    await expect(call()).rejects.toThrow("lacks findState and saveState");
  }
  expect(await old.remove(ANN.id)).toBe(true);
});

test("a key from before the new table keeps its sessions, and gets codes", async () => {
  await factorOn(released).enrol(ANN, await forAYear(ann));
  const before = (await factorOn(released).status(ANN.id)).stamp;
  expect(await factor.renewCodes(ANN, await proof(ann))).toHaveLength(10);
  expect(await stamp()).toBe(before);
});

test("codes do not outlive a key that an older instance replaces", async () => {
  const [code] = await enrol();
  await factorOn(released).enrol(ANN, await forAYear(next), { replace: true });
  expect(await refusal(factor.recover(ANN, await recovery(code, eve)))).toBe("recovery_failed");
});

test("a state that cannot be read admits nobody", async () => {
  await enrol();
  await pool.query("UPDATE ecp_states SET text = '{}'");
  await expect(stamp()).rejects.toThrow("epoch");
});

test("close-tables.sql takes each of the four tables from everyone", async () => {
  const open = `SELECT relname FROM pg_class, aclexplode(relacl) WHERE grantee = 0 AND relname ~ '^ecp_'`;
  await pool.query("GRANT SELECT ON ALL TABLES IN SCHEMA public TO PUBLIC");
  expect(await rowsOf(url, open)).toHaveLength(4);
  await pool.query(shipped("close-tables.sql"));
  expect(await rowsOf(url, open)).toEqual([]);
});
