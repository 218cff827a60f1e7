import { expect, test, vi } from "vitest";
import { z } from "zod";
import { verifyPasskeyReceipt, type PasskeyReceipt } from "@/lib/keys/receipt";
import { revokeKey } from "@/lib/server/keys/keys";
import { settings } from "@/lib/server/settings";
import { at, createUser, outcome, sessionOf } from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { addPasskey, signInWith } from "@/test/support/passkeys";
import { acceptSignature, prepareAction } from "./pending";
import { findOwnReceipt } from "./receipts";
import { signedAction } from "./signed-action";

vi.mock("next/headers", () => import("@/test/support/in-request"));
vi.spyOn(console, "warn").mockImplementation(() => {});

const codeOf = async (result: Promise<unknown>) => Object(await result).code ?? "ok";

test("a signed action takes the text's hash, and its receipt verifies with no part changed", async () => {
  const user = await createUser();
  const passkey = await addPasskey(user.session);
  const session = { ...(await sessionOf(user.token)), context: at() };
  const { id, text } = await prepareAction(session, "Pay", { amount: 1 });
  const accept = (signed: { signature: string }, from = session, pending = id) =>
    acceptSignature(from, "Pay", { id: pending, ...signed }, { passkey: true });
  expect(await outcome(accept({ signature: user.key.sign(text) }))).toBe("passkey_required");
  expect(await outcome(accept({ signature: passkey.sign(text) }))).toBe("invalid_signature");
  expect(await outcome(accept(passkey.signText(`${text} `)))).toBe("invalid_signature");
  const elsewhere = { ...session, context: { ...at(), origin: "https://other.example" } };
  const offSite = await prepareAction(elsewhere, "Pay", {});
  expect(await outcome(accept(passkey.signText(offSite.text), elsewhere, offSite.id))).toBe(
    "invalid_receipt",
  );

  const { receiptId } = await accept(passkey.signText(text));
  const receipt = (await findOwnReceipt(session, receiptId)) as PasskeyReceipt;
  expect((await verifyPasskeyReceipt(receipt)).heading.username).toBe(user.username);
  const lies = [
    { origin: "https://evil.com" },
    { rpId: "evil.com" },
    { flags: 0 },
    { type: "webauthn.create" },
  ];
  for (const change of [
    { text: text.replace("amount: 1", "amount: 9") },
    { signature: passkey.sign(text) },
    { client_data: "!" },
    ...lies
      .map((it) => passkey.signText(text, it))
      .map(({ signature, passkey }) => ({ signature, ...passkey })),
  ]) {
    expect(await outcome(verifyPasskeyReceipt({ ...receipt, ...change }))).toBe("invalid_receipt");
  }
});

test("a file signs nothing where the action or the site requires a passkey, whose last one stays", async () => {
  const user = await createUser();
  const passkey = await addPasskey(user.session);
  actAs(user);
  async function signWithFile(options: object) {
    const run = async () => {};
    const action = signedAction({ name: "Pay", details: z.object({}), run, ...options });
    const { id, text } = Object(await action({ input: {} })).value;
    return codeOf(action({ id, signature: user.key.sign(text) }));
  }
  expect(await signWithFile({})).toBe("ok");
  expect(await signWithFile({ passkey: true })).toBe("passkey_required");
  settings().ECP_PASSKEY = "require";
  expect(await signWithFile({})).toBe("passkey_required");
  const session = await sessionOf((await signInWith(user, passkey)).token);
  expect(await outcome(revokeKey(session, session.keyId))).toBe("last_key");
});
