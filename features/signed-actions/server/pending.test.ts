import { expect, test } from "vitest";
import { verifyReceipt } from "@/lib/keys/receipt";
import { revokeKey } from "@/lib/server/keys/keys";
import { replaceCertificate } from "@/lib/server/keys/replace-certificate";
import { authenticate } from "@/lib/server/sign-in/authenticate";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { inDays, makeKey } from "@/test/support/accounts";
import {
  addNewKey,
  at,
  createUser,
  outcome,
  prove,
  signIn,
  tally,
} from "@/test/support/in-process";
import { acceptSignature, prepareAction } from "./pending";
import { findOwnReceipt } from "./receipts";

const details = { payee: "Bob", amount: "25" };

async function prepare() {
  const user = await createUser();
  const { id, text } = await prepareAction(user.session, "Pay", details);
  const accept = (signature = user.key.sign(text), session = user.session, action = "Pay") =>
    acceptSignature(session, action, { id, signature });
  return { user, text, accept };
}

test("of simultaneous submissions one is accepted, with the details that were signed", async () => {
  const { accept } = await prepare();
  const attempts = Array.from({ length: 8 }, () => accept());
  expect(await tally(attempts)).toEqual({ ok: 1, nonce_not_found: 7 });
  expect((await Promise.any(attempts)).details).toEqual(details);
});

test("a signature serves no other text, action, user or time", async () => {
  const { user, text, accept } = await prepare();
  const other = await createUser();
  expect(await outcome(accept(user.key.sign(text.replace("25", "2500"))))).toBe(
    "invalid_signature",
  );
  expect(await outcome(accept(other.key.sign(text)))).toBe("invalid_signature");
  expect(await outcome(accept(other.key.sign(text), other.session))).toBe("nonce_not_found");
  expect(await outcome(accept(undefined, user.session, "Delete"))).toBe("nonce_not_found");
  expect(await outcome(accept(undefined, { ...user.session, context: at(301) }))).toBe(
    "nonce_expired",
  );
  expect(await outcome(accept())).toBe("ok");
});

test("an account gets thirty texts a minute", async () => {
  const { session } = await createUser();
  const requests = Array.from({ length: 31 }, () => prepareAction(session, "Pay", details));
  expect(await tally(requests)).toEqual({ ok: 30, too_many_requests: 1 });
});

test("a revoked or expired key signs no action", async () => {
  const { user, text, accept } = await prepare();
  const revoked = await addNewKey(user.session);
  const brief = await addNewKey(user.session, { notAfter: inDays(60 / 86_400) });
  await revokeKey(user.session, revoked.id);
  expect(await outcome(accept(revoked.sign(text)))).toBe("invalid_signature");
  expect(await outcome(accept(brief.sign(text), { ...user.session, context: at(120) }))).toBe(
    "invalid_signature",
  );
});

test("actions and sign-ins take nothing from each other", async () => {
  const { user, text, accept } = await prepare();
  const actionNonce = text.match(/Nonce: (\w+)/)![1]!;
  for (const signed of [text, actionNonce]) {
    const form = { ...user, ...(await issueChallenge(at())), signature: user.key.sign(signed) };
    expect(await outcome(authenticate(form, at()))).toBe("invalid_signature");
  }
  for (const signed of [actionNonce, (await issueChallenge(at())).nonce]) {
    expect(await outcome(accept(user.key.sign(signed)))).toBe("invalid_signature");
  }
});

test("a receipt verifies after its key is revoked, and not once it is altered", async () => {
  const { user, text, accept } = await prepare();
  const key = await addNewKey(user.session);
  const { receiptId } = await accept(key.sign(text));
  await revokeKey(user.session, key.id);
  const receipt = await findOwnReceipt(user.session, receiptId);
  const verify = (change: object) =>
    outcome(verifyReceipt(JSON.stringify({ ...receipt, ...change })));

  expect(await verify({})).toBe("ok");
  expect(await verify({ text: text.replace("25", "26") })).toBe("invalid_receipt");
  expect(await verify({ certificate: user.key.certificate })).toBe("invalid_receipt");
  expect(await verify({ text: "0".repeat(64), signature: key.sign("0".repeat(64)) })).toBe(
    "invalid_receipt",
  );
  const { certificate, sign } = await makeKey("someone_else");
  expect(await verify({ certificate, signature: sign(text) })).toBe("invalid_certificate");
});

test("a key that a cookie swapped in signs only after it has been shown with the password", async () => {
  const user = await createUser();
  const key = await makeKey(user.username);
  await replaceCertificate(user.session, key.certificate, await prove(key));
  const session = { ...user.session, context: at() };
  const { id, text } = await prepareAction(session, "Pay", {});
  const sign = () => outcome(acceptSignature(session, "Pay", { id, signature: key.sign(text) }));
  expect(await sign()).toBe("fresh_proof_required");
  await signIn({ ...user, key });
  expect(await sign()).toBe("ok");
});
