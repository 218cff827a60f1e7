// What the factor expects of a store. Each check writes rows of its own, so use a test database.
import assert from "node:assert/strict";
import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { addSeconds } from "@/lib/protocol/time";
import type { Store, StoredKey } from "./server/store";

/** Each throws if the store falls short. */
export type StoreChecks = Record<string, (store: Store) => Promise<void>>;

function newKey(): StoredKey {
  const [notBefore, notAfter] = [
    new Date("2020-03-29T01:30:00Z"),
    new Date("2099-12-31T23:59:59Z"),
  ];
  const [fingerprint, spki] = [randomBytes(32).toString("hex"), new Uint8Array(randomBytes(1062))];
  return { fingerprint, spki, certificate: `${randomUUID()}\n`.repeat(100), notBefore, notAfter };
}

async function assertKey(store: Store, id: string, key: StoredKey | null): Promise<void> {
  const found = (await store.findKey(id)) ?? null;
  assert.equal(found === null, key === null, "findKey");
  if (!found || !key) return;
  assert.ok(found.spki instanceof Uint8Array, "spki must be a Uint8Array");
  const { fingerprint, certificate, notBefore, notAfter } = found;
  const spki = new Uint8Array(found.spki);
  assert.deepEqual({ fingerprint, spki, certificate, notBefore, notAfter }, key);
}

function atOnce<Result>(run: (index: number) => Promise<Result>): Promise<Result[]> {
  return Promise.all(Array.from({ length: 8 }, (_, index) => run(index)));
}

/** For the seven methods that every store has. */
export const storeChecks: StoreChecks = {
  async "requests at once each get a count of their own, until the window ends"(store) {
    const [bucket, now] = [randomUUID(), new Date()];
    const [expiresAt, later] = [addSeconds(now, 60), addSeconds(now, 120)];
    const counts = await atOnce(() => store.countRequest(bucket, { now, expiresAt }));
    assert.deepEqual(counts.map(({ count }) => count).sort(), [1, 2, 3, 4, 5, 6, 7, 8]);
    const within = await store.countRequest(bucket, { now, expiresAt: later });
    assert.deepEqual([within.count, within.expiresAt], [9, expiresAt]);
    const after = await store.countRequest(bucket, { now: expiresAt, expiresAt: later });
    assert.deepEqual([after.count, after.expiresAt], [1, later]);
  },

  async "a nonce goes to exactly one caller"(store) {
    const [id, expiresAt] = [randomInt(2 ** 47, 2 ** 48), addSeconds(new Date(), 60)];
    await store.addNonce(id, { nonce: "ab", expiresAt });
    const taken = (await atOnce(() => store.takeNonce(id))).filter(Boolean);
    assert.deepEqual(
      taken.map((it) => [it?.nonce, it?.expiresAt]),
      [["ab", expiresAt]],
    );
    assert.ok(!(await store.takeNonce(2 ** 53 - 1)));
  },

  async "of keys saved at once one stays, until it is replaced or removed"(store) {
    const [id, keys, next] = [randomUUID(), await atOnce(async () => newKey()), newKey()];
    const saved = await Promise.all(keys.map((key) => store.saveKey(id, key, { replace: false })));
    assert.equal(saved.filter(Boolean).length, 1);
    await assertKey(store, id, keys[saved.indexOf(true)] ?? null);
    assert.equal(await store.saveKey(id, next, { replace: true }), true);
    await assertKey(store, id, next);
    assert.deepEqual([await store.removeKey(id), await store.removeKey(id)], [true, false]);
    await assertKey(store, id, null);
  },

  async "ids that differ by case or a space are different users"(store) {
    const id = `a${randomUUID()}`;
    await store.saveKey(id, newKey(), { replace: false });
    for (const other of [id.toUpperCase(), `${id} `]) await assertKey(store, other, null);
  },

  async "only what has expired is removed"(store) {
    const [id, now] = [randomInt(1, 2 ** 48 - 1), new Date()];
    await store.removeExpired(now);
    await store.addNonce(id, { nonce: "ab", expiresAt: now });
    await store.addNonce(id + 1, { nonce: "cd", expiresAt: addSeconds(now, 1) });
    await store.countRequest(randomUUID(), { now: addSeconds(now, -60), expiresAt: now });
    assert.equal(await store.removeExpired(now), 2);
    assert.equal((await store.takeNonce(id + 1))?.nonce, "cd");
  },
};

/** For `findState` and `saveState`. */
export const stateChecks: StoreChecks = {
  async "of saves at once one wins, with its state and its key"(store) {
    const id = randomUUID();
    assert.ok(store.findState && store.saveState, "The store lacks findState or saveState.");
    assert.ok(!(await store.findState(id)));
    for (const version of [1, 2]) {
      const keys = await atOnce(async () => newKey());
      const saved = await Promise.all(
        keys.map((key, index) => store.saveState?.(id, { text: `${index}`, version }, key)),
      );
      assert.equal(saved.filter(Boolean).length, 1);
      const winner = saved.indexOf(true);
      const state = await store.findState(id);
      assert.deepEqual([state?.text, state?.version], [`${winner}`, version]);
      await assertKey(store, id, keys[winner] ?? null);
    }
  },

  async "a key is deleted only by the next version"(store) {
    const [id, key] = [randomUUID(), newKey()];
    await store.saveState?.(id, { text: "{}", version: 1 }, key);
    for (const version of [1, 3]) {
      assert.equal(await store.saveState?.(id, { text: "{}", version }, null), false);
    }
    await assertKey(store, id, key);
    assert.equal(await store.saveState?.(id, { text: "{}", version: 2 }, null), true);
    await assertKey(store, id, null);
  },
};
