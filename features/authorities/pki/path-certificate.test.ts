import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { type Bytes, utf8 } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import {
  createRoot,
  openssl,
  removeAuthorities,
  scratchFile,
  writePkcs12,
} from "@/test/support/openssl-ca";
import { derOf, expectRefusal, partsOf, read, resign } from "./fixtures/samples";
import { readPathCertificates } from "./path-certificate";

afterAll(removeAuthorities);
const root = createRoot();
const ann = root.issue({ subject: "/O=Acme, Inc./CN=Änn", serial: "FF01" });

function withField(index: number, field: Bytes): Bytes {
  return resign(derOf(ann), root, (fields) => fields.with(index, field));
}

test("DER, a PEM bundle and a .p7b are read", () => {
  const bundle = ann.certificatePem + root.certificatePem;
  const p7b = openssl("crl2pkcs7", "-nocrl", "-certfile", scratchFile(bundle));
  expect(readPathCertificates(derOf(ann))).toMatchObject([
    {
      pem: ann.certificatePem,
      subject: "O=Acme\\, Inc., CN=Änn",
      issuer: "CN=Test Root",
      serial: "ff01",
    },
  ]);
  for (const file of [bundle, p7b]) {
    expect(readPathCertificates(file).map(({ isAuthority }) => isAuthority)).toEqual([false, true]);
  }
});

test.each([
  [[0x00], "00"],
  [[0xff], "-01"],
  [[0x00, 0xff], "ff"],
  [[0x00, 0x00, 0x05], "05"],
  [Array(20).fill(0x7f), "7f".repeat(20)],
])("the serial number %j is %s", (bytes, serial) => {
  expect(readPathCertificates(withField(1, write.element(0x02, bytes)))).toMatchObject([
    { serial },
  ]);
});

test("a name is made safe for a terminal", () => {
  expect(read(root.issue({ subject: "/CN=a\x1b[2Jb\u202ec" })).subject).toBe(
    "CN=a\ufffd[2Jb\ufffdc",
  );
});

test("a private key is refused, even beside a certificate", async () => {
  for (const file of [ann.certificatePem + ann.keyPem, readFileSync(writePkcs12(ann, "secret"))]) {
    await expectRefusal(() => readPathCertificates(file), "private_key_uploaded", "private key");
  }
});

const [extension] = partsOf(partsOf(partsOf(read(ann).signed.data.bytes)[7]!)[0]!);
const february31 = write.element(0x17, utf8("490231000000Z"));

test.each([
  ["nothing", "", "no certificate"],
  ["a revocation list", root.list().pem, "no certificate"],
  ["a bundle that is cut off", ann.certificatePem + root.certificatePem.slice(0, 200), "damaged"],
  ["too much", new Uint8Array(2 ** 21), "too large"],
  [
    "another inner algorithm",
    withField(2, write.sequence(write.oid("1.2.840.10045.4.3.3"))),
    "two different",
  ],
  ["an impossible date", withField(4, write.sequence(february31, february31)), "damaged"],
  [
    "an extension twice",
    withField(7, write.explicit(3, write.sequence(extension!, extension!))),
    "twice",
  ],
  ["extensions in version 1", withField(0, write.explicit(0, write.integer(0))), "damaged"],
  [
    "a negative path length",
    root.issue({ extensions: { basicConstraints: "DER:30060101ff0201ff" } }).certificatePem,
    "damaged",
  ],
  [
    "a huge certificate",
    root.issue({ extensions: { nsComment: "x".repeat(17_000) } }).certificatePem,
    "16 KiB",
  ],
])("a file with %s is refused", async (_, file, words) => {
  await expectRefusal(() => readPathCertificates(file), "invalid_certificate", words);
});
