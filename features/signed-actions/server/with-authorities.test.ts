import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { verifyReceipt } from "@/lib/keys/receipt";
import { addKey } from "@/lib/server/keys/keys";
import {
  beforeNextTransaction,
  enrol,
  issueTo,
  publisher,
  refresh,
  trust,
} from "@/test/support/authorities";
import { addNewKey, enrolment, outcome } from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { createRoot } from "@/test/support/openssl-ca";
import { acceptSignature, prepareAction } from "./pending";
import { findOwnReceipt } from "./receipts";
import { signedAction } from "./signed-action";

vi.mock("next/headers", () => import("@/test/support/in-request"));

afterEach(() => void vi.restoreAllMocks());
const ca = createRoot();
const publish = () => publisher.publish("/ca.crl", ca.list().der);

async function setUp() {
  await trust(ca, { crlUrls: [publish()] });
  return enrol(issueTo(ca));
}

test("an action that requires an identity needs that key's signature, and keeps its chain", async () => {
  const user = await setUp();
  const spare = await addNewKey(user.session);
  actAs(user);
  const action = signedAction({
    name: "Vote",
    details: z.object({}),
    identity: true,
    run: async () => {},
  });
  const { id, text } = Object(await action({ input: {} })).value;
  expect(await action({ id, signature: spare.sign(text) })).toMatchObject({
    code: "identity_required",
  });
  const { receiptId } = Object(await action({ id, signature: user.key.sign(text) })).value;
  const receipt = await findOwnReceipt(user.session, receiptId);
  expect(receipt).toMatchObject({ version: 2, chain: ca.certificatePem });
  expect((await verifyReceipt(JSON.stringify(receipt))).text).toBe(text);
});

test("a key that is revoked while it signs an action is refused, and from then on", async () => {
  const { session } = await setUp();
  const second = issueTo(ca, { id: session.identity?.id });
  await addKey(session, "Second", await enrolment(second.key));
  const { id, text } = await prepareAction(session as never, "Pay", {});
  ca.revoke(second);
  publish();
  beforeNextTransaction(refresh);
  const signed = { id, signature: second.key.sign(text) };
  expect(await outcome(acceptSignature(session, "Pay", signed))).toBe("invalid_signature");

  const next = await prepareAction(session as never, "Pay", {});
  const again = { id: next.id, signature: second.key.sign(next.text) };
  expect(await outcome(acceptSignature(session, "Pay", again))).toBe("certificate_revoked");
});

test("another authority's key cannot sign for this one", async () => {
  const { session } = await setUp();
  const otherCa = createRoot({ subject: "/CN=Other" });
  await trust(otherCa, { name: "other" });
  const { key } = issueTo(otherCa);
  await addKey(session, "Other", await enrolment(key));
  const { id, text } = await prepareAction(session as never, "Pay", {});
  const signed = { id, signature: key.sign(text) };
  const signing = acceptSignature(session, "Pay", signed, { identity: "acme" });
  expect(await outcome(signing)).toBe("identity_required");
});
