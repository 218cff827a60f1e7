import { encode } from "next-auth/jwt";
import { expect, test } from "vitest";
import { gate, watch } from "./gate";

const storeWith = (key: object | null) => ({ findKey: async () => key }) as never;

test("a session that a key signed for before the wrapper stays ended once the key is gone", async () => {
  const { jwt } = gate({ providers: [] }, storeWith(null));
  const seal = { secret: "a secret", salt: "a salt" };
  const read = async (token: object) =>
    (await jwt!.decode!({ ...seal, token: await encode({ ...seal, token }) }))?.sub;
  expect(await read({ sub: "ann" })).toBe("ann");
  expect(await read({ sub: "ann", keyFingerprint: "ab" })).toBeUndefined();
});

test("a pending sign-in keeps an id that is a number, for the adapter", async () => {
  const { adapter } = gate({ providers: [], adapter: {} }, storeWith({ notAfter: new Date() }));
  const { pending } = await watch(async () => adapter!.createSession!({ userId: 5 } as never));
  expect(pending).toMatchObject({ id: "5", userId: 5 });
});
