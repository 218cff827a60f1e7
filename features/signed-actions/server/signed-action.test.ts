import { beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { toPem } from "@/lib/keys/formats/pem";
import { verifyReceipt } from "@/lib/keys/receipt";
import { AppError } from "@/lib/protocol/errors";
import { deleteAccount, listKeptActions } from "@/lib/server/accounts/account";
import { database } from "@/lib/server/database";
import { addRole, removeRole } from "@/lib/server/roles";
import { createUser } from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { allReceipts } from "./receipts";
import { signedAction } from "./signed-action";

vi.mock("next/headers", () => import("@/test/support/in-request"));

let user: Awaited<ReturnType<typeof createUser>>;
const run = vi.fn(async (details: object) => details);
beforeEach(async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  actAs((user = await createUser()));
  run.mockClear();
});

/** Asks for the text, and gives either the refusal's code or a function that signs. */
async function begin(options: object, amount = 1) {
  const action = signedAction({
    name: "Pay",
    details: z.object({ amount: z.number() }),
    run,
    ...options,
  });
  const offer = await action({ input: { amount } });
  if (!offer.ok) return { code: offer.code };
  const { id, text } = offer.value as { id: string; text: string };
  const step = { id, signature: user.key.sign(text), input: { amount: 1000 } };
  return { sign: () => action(step).then((result) => (result.ok ? "ok" : result.code)) };
}

const countReceipts = () => database().receipt.count({ where: { userId: user.id } });

test("it runs once, with the signed details and no others", async () => {
  const { sign } = await begin({});
  expect([await sign!(), await sign!()]).toEqual(["ok", "nonce_not_found"]);
  expect(run.mock.calls.map(([details]) => details)).toEqual([{ amount: 1 }]);
});

test.each([
  [() => Promise.resolve(false), "forbidden"],
  [() => Promise.resolve(null), "forbidden"],
  [() => Promise.reject(new AppError("too_much", "Too much.")), "too_much"],
])(
  "whom authorize refuses gets no text, and no receipt for an earlier one",
  async (refuse, code) => {
    const authorize = vi.fn<() => Promise<unknown>>(async () => true);
    const { sign } = await begin({ authorize }, 7);
    authorize.mockImplementation(refuse);

    expect([await sign!(), (await begin({ authorize })).code]).toEqual([code, code]);
    expect(authorize.mock.calls[1]).toMatchObject([
      { amount: 7 },
      { session: { id: user.session.id } },
    ]);
    expect([await countReceipts(), run.mock.calls]).toEqual([0, []]);
  },
);

test("with `once`, a thing is signed once, whoever signs and however many texts wait", async () => {
  const options = { name: "Approve", once: ({ amount }: { amount: number }) => `claim ${amount}` };
  const texts = await Promise.all([1, 1, 1, 1].map((amount) => begin(options, amount)));
  const outcomes = await Promise.all(texts.map(({ sign }) => sign!()));
  expect(outcomes.sort()).toEqual([...Array(3).fill("already_signed"), "ok"]);
  expect([await countReceipts(), run.mock.calls.length]).toEqual([1, 1]);

  await deleteAccount(user.session);
  actAs((user = await createUser()));
  expect(await begin(options, 1)).toEqual({ code: "already_signed" });
  expect(await (await begin(options, 2)).sign!()).toBe("ok");
  expect(await (await begin({ ...options, name: "Reject" }, 1)).sign!()).toBe("ok");
});

test("a `once` that names nothing refuses", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  expect(await begin({ once: () => undefined })).toEqual({ code: "internal_error" });
});

test("a role is needed at both steps", async () => {
  expect((await begin({ role: "payer" })).code).toBe("forbidden");
  await addRole(user.session, "payer");
  const { sign } = await begin({ role: "payer" });
  await removeRole(user.session, "payer");
  expect([await sign!(), await countReceipts()]).toEqual(["forbidden", 0]);
});

test("the export has each receipt once, and a kept one outlives its account", async () => {
  await (
    await begin({ name: "Kept", keepReceipts: true })
  ).sign!();
  await (
    await begin({ name: "Dropped" })
  ).sign!();
  async function exported(action?: string) {
    const actions = [];
    for await (const receipt of allReceipts(action)) {
      const { heading } = await verifyReceipt(JSON.stringify(receipt));
      if (receipt.signer_id === user.id) actions.push(heading.action);
    }
    return actions.sort();
  }

  expect([await exported(), await exported("Dropped")]).toEqual([["Dropped", "Kept"], ["Dropped"]]);
  expect(await listKeptActions(user.session)).toEqual(["Kept"]);
  await deleteAccount(user.session);
  expect(await exported()).toEqual(["Kept"]);
});

test("a key whose certificate does not verify signs nothing, since its receipt would not either", async () => {
  const der = Buffer.from(user.key.certificate.replace(/-----.+/g, ""), "base64");
  der[der.length - 1]! ^= 1;
  const data = { certificate: toPem("CERTIFICATE", der) };
  await database().key.updateMany({ where: { userId: user.id }, data });
  expect(await (await begin({})).sign!()).toBe("invalid_certificate");
  expect(run).not.toHaveBeenCalled();
});
