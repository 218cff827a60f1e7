import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { type Bytes, utf8 } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import {
  createRoot,
  daysFromNow,
  type Issued,
  openssl,
  removeAuthorities,
  scratchFile,
} from "@/test/support/openssl-ca";
import * as der from "./der-reader";
import { criticalExtension, expectRefusal, partsOf, read, resign } from "./fixtures/samples";
import { createOcspRequest, type OcspAnswer, readOcspAnswer } from "./ocsp";
import { describeLinks, type Link } from "./scopes";

afterAll(removeAuthorities);
const UNAVAILABLE = "revocation_unavailable";
const root = createRoot();
const ann = root.issue();
const link = await linkOf(ann);
const { body, nonce } = createOcspRequest(link);

async function linkOf(leaf: Issued): Promise<Link> {
  return (await describeLinks([read(leaf), read(root)]))[0]!;
}

function check(answer: Uint8Array, minutesLater = 0, about: Link = link): Promise<OcspAnswer> {
  return readOcspAnswer(answer, about, nonce, new Date(Date.now() + minutesLater * 60_000));
}

async function ask(leaf: Issued, signer?: Issued): Promise<OcspAnswer> {
  const about = await linkOf(leaf);
  const request = createOcspRequest(about);
  return readOcspAnswer(root.answer(request.body, { signer }), about, request.nonce, new Date());
}

/** The CA's answer, with its ResponseData's fields edited. */
function edited(edit: (fields: Bytes[]) => Bytes[]): Bytes {
  const [status, wrapped] = partsOf(root.answer(body));
  const [type, basic] = partsOf(partsOf(wrapped!)[0]!);
  const signed = write.octetString(resign(der.decode(basic!).content, root, edit));
  return write.sequence(status!, write.explicit(0, write.sequence(type!, signed)));
}

test("the CA or its responder says good, held or revoked", async () => {
  const bob = root.issue();
  expect((await ask(bob)).status).toBe("good");
  root.hold(bob);
  expect((await ask(bob, root.responder({ key: "rsa:2048" }))).status).toBe("held");
  root.release(bob);
  root.revoke(bob);
  expect((await ask(bob, root.responder())).status).toBe("revoked");
});

test.each([
  [60, 60],
  [null, 5],
])("with a next update in %s minutes, an answer is current for %s", async (minutes, lifetime) => {
  const answer = root.answer(body, { minutes });
  const { thisUpdate, currentUntil } = await check(answer, -4);
  expect(+currentUntil - +thisUpdate).toBe(lifetime * 60_000);
  await expectRefusal(check(answer, lifetime), UNAVAILABLE, "stale");
  await expectRefusal(check(answer, -7), UNAVAILABLE, "in the future");
  await expectRefusal(check(answer, NaN), UNAVAILABLE, "The OCSP answer");
});

test("a nonce may be left out, but not be another's", async () => {
  const request = scratchFile("");
  openssl(
    "ocsp",
    "-issuer",
    root.certificatePath,
    "-cert",
    ann.certificatePath,
    "-no_nonce",
    "-reqout",
    request,
  );
  await check(root.answer(readFileSync(request)));
  await expectRefusal(check(root.answer(createOcspRequest(link).body)), UNAVAILABLE, "nonce");
});

test("each part of the CertID must match", async () => {
  const others = ["issuerNameHash", "issuerKeyHash"].map((part) => ({
    ...link,
    ocsp: { ...link.ocsp, [part]: "00" },
  }));
  for (const other of [...others, await linkOf(root.issue())]) {
    await expectRefusal(check(root.answer(body), 0, other), UNAVAILABLE, "another certificate");
  }
});

test.each([
  ["not signed by the same issuer", createRoot()],
  ["not signed by the same issuer", createRoot().responder()],
  ["not signed by the same issuer", createRoot({ subject: "/CN=Other", key: root }).responder()],
  ["OCSPSigning", root.issue()],
  ["OCSPSigning", root.responder({ extensions: { extendedKeyUsage: "anyExtendedKeyUsage" } })],
  ["expired", root.responder({ notAfter: daysFromNow(-0.5) })],
  ["not yet valid", root.responder({ notBefore: daysFromNow(1) })],
  ["digitalSignature", root.responder({ extensions: { keyUsage: "keyAgreement" } })],
  [
    "critical extension 1.2.3.4",
    root.responder({ extensions: { "1.2.3.4": "critical,ASN1:NULL" } }),
  ],
])("a responder is refused: %s", async (words, signer) => {
  await expectRefusal(ask(ann, signer), UNAVAILABLE, words);
});

test("a responder cannot vouch for itself, nor the CA for what it does not know", async () => {
  const responder = root.responder();
  await expectRefusal(ask(responder, responder), UNAVAILABLE, "the one in question");
  await expectRefusal(ask(createRoot({ key: root }).issue()), UNAVAILABLE, "unknown");
});

const critical = write.explicit(1, write.sequence(criticalExtension("1.2.3.4")));
const withResponses = (edit: (one: Bytes) => Bytes[]): Bytes =>
  edited((fields) => fields.with(2, write.sequence(...edit(partsOf(fields[2]!)[0]!))));

test.each([
  ["not signed by", root.answer(body, { args: ["-badsig"] })],
  ["not signed by", root.answer(body, { signer: root.responder(), args: ["-badsig"] })],
  ["SHA-1", root.answer(body, { args: ["-rmd", "sha1"] })],
  ["critical extension", edited((fields) => fields.with(3, critical))],
  ["critical extension", withResponses((one) => [write.sequence(...partsOf(one), critical)])],
  ["twice", withResponses((one) => [one, one])],
  ["tryLater", write.sequence(write.element(0x0a, [3]))],
  ["damaged", utf8("<html>")],
  ["64 KiB", new Uint8Array(70_000)],
])("an answer is refused: %s", async (words, answer) => {
  await expectRefusal(check(answer), UNAVAILABLE, words);
});

test("a revocation counts at any age, under any nonce, and beside a contradiction", async () => {
  const good = partsOf(
    partsOf(partsOf(der.decode(basicOf(root.answer(body))).content)[0]!)[2]!,
  )[0]!;
  root.revoke(ann, "keyCompromise");
  const revoked = { status: "revoked", compromise: "key" };
  expect(await check(root.answer(body), 600)).toMatchObject(revoked);
  expect(await check(root.answer(createOcspRequest(link).body))).toMatchObject(revoked);
  expect(await check(withResponses((one) => [good, one]))).toMatchObject(revoked);
  await expectRefusal(check(root.answer(body, { signer: createRoot() })), UNAVAILABLE, "signed");
});

function basicOf(answer: Uint8Array): Bytes {
  return partsOf(partsOf(partsOf(answer)[1]!)[0]!)[1]!;
}
