import { afterAll, expect, test } from "vitest";
import { type Bytes, utf8 } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import { toPem } from "@/lib/keys/formats/pem";
import { createRoot, daysFromNow, type Issued, removeAuthorities } from "@/test/support/openssl-ca";
import { criticalExtension, expectRefusal, read, resign } from "./fixtures/samples";
import { readRevocationList, type RevocationList } from "./revocation-list";

afterAll(removeAuthorities);
const root = createRoot();
const [ann, bob] = [root.issue({ serial: "FF" }), root.issue({ serial: "0100" })];
root.revoke(ann);
root.hold(bob);
const list = root.list();

function load(file: Uint8Array, issuers: Issued[] = [root]): Promise<RevocationList> {
  return readRevocationList(file, issuers.map(read), new Date());
}

function withEntries(entries: Bytes[]): Bytes {
  return resign(list.der, root, (fields) => fields.with(5, write.sequence(...entries)));
}

function entry(serial: number, ...extensions: Bytes[]): Bytes {
  const date = write.element(0x17, utf8("200101000000Z"));
  return write.sequence(write.integer(serial), date, write.sequence(...extensions));
}

function withPoint(setting: string): Uint8Array {
  const extensions = { issuingDistributionPoint: "critical,@point" };
  return root.list({ extensions, sections: `[point]\n${setting}` }).der;
}

test("DER and PEM give the header and the entries", async () => {
  const utf16 = Buffer.from(`\ufeff${list.pem}`, "utf16le");
  for (const file of [list.der, utf16, utf8(`Some text -\n${list.pem}`.replaceAll("\n", "\r\n"))]) {
    const loaded = await load(file, [createRoot(), root]);
    expect(loaded).toMatchObject({ issuer: "CN=Test Root", number: "1", baseNumber: null });
    expect(new Set(loaded.entries())).toEqual(
      new Set([
        { serial: "ff", status: "revoked", compromise: "key" },
        { serial: "0100", status: "held" },
      ]),
    );
  }
});

test("a delta names its base, and has the scopes of its complete list", async () => {
  root.release(bob);
  const delta = await load(root.list({ deltaOf: 1 }).der);
  expect(delta).toMatchObject({ baseNumber: "1", scopes: (await load(list.der)).scopes });
  expect([...delta.entries()]).toEqual([{ serial: "0100", status: "removed" }]);
});

test("an expired list is returned, and so is one a minute ahead", async () => {
  await load(root.list({ thisUpdate: daysFromNow(-2), nextUpdate: daysFromNow(-1) }).der);
  await load(root.list({ thisUpdate: new Date(Date.now() + 60_000) }).der);
});

test("a list longer than any tree or piece is read from PEM", async () => {
  const file = withEntries(Array.from({ length: 20_000 }, (_, serial) => entry(serial)));
  const entries = [...(await load(utf8(toPem("X509 CRL", file)))).entries()];
  expect([entries.length, entries.at(-1)?.serial]).toEqual([20_000, "4e1f"]);
});

test.each([
  ["not signed by that CA's key", createRoot().list().der],
  ["unknown CA", createRoot({ subject: "/CN=Other", key: root }).list().der],
  ["SHA-1", root.list({ args: ["-md", "sha1"] }).der],
  ["no nextUpdate", resign(list.der, root, (fields) => fields.toSpliced(4, 1))],
  [
    "two different",
    resign(list.der, root, (fields) => fields.with(1, write.sequence(write.oid("1.2.3")))),
  ],
  ["in the future", root.list({ thisUpdate: daysFromNow(0.01) }).der],
  [
    "critical extension 1.2.3.4",
    root.list({ extensions: { "1.2.3.4": "critical,ASN1:NULL" } }).der,
  ],
  ["indirect", withPoint("indirectCRL=TRUE")],
  ["onlySomeReasons", withPoint("onlysomereasons=keyCompromise")],
  ["attribute certificates", withPoint("onlyAA=TRUE")],
  ["damaged", list.der.subarray(0, -1)],
  ["damaged", utf8(list.pem.slice(0, -10))],
  ["several", utf8(list.pem + list.pem)],
  ["neither DER nor", utf8("<html>")],
])("a list is refused: %s", async (words, file) => {
  await expectRefusal(load(file), "revocation_unavailable", words);
});

test("its signer needs cRLSign", async () => {
  const ca = createRoot({ extensions: { keyUsage: "keyCertSign" } });
  await expectRefusal(load(ca.list().der, [ca]), "revocation_unavailable", "cRLSign");
});

test.each([
  ["critical extension 1.2.3.4", entry(2, criticalExtension("1.2.3.4"))],
  [
    "indirect",
    entry(2, write.sequence(write.oid("2.5.29.29"), write.octetString(write.sequence()))),
  ],
  ["damaged", write.NULL],
])("an entry is refused: %s", async (words, bad) => {
  const loaded = await load(withEntries([entry(1), bad]));
  await expectRefusal(() => [...loaded.entries()], "revocation_unavailable", words);
});
