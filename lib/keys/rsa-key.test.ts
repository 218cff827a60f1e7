// RSA keys as OpenSSL writes them, in every place that takes a key.
import { constants, generateKeyPairSync, type KeyObject, sign, X509Certificate } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { type Bytes, toHex } from "./bytes";
import { createCertificate } from "./create-certificate";
import { extractCertificate } from "./extract-certificate";
import { openssl } from "./fixtures/openssl";
import { encryptedKey, fixture, join, PASSPHRASE, sample, WINDOW } from "./fixtures/samples";
import * as asn1 from "./formats/asn1";
import * as der from "./formats/der";
import { openKeyFile } from "./open-key-file";
import { describeKey } from "./public-key";
import { readCertificate } from "./read-certificate";
import { RSA_OID, rsaAlgorithm, toRsaSpki } from "./rsa-key";
import { signText, verifySignature } from "./signature";

const [ec, rsa] = [await sample(), await sample("RSA")];
const files = { key: rsa.plainPem, certificate: rsa.certificatePem };
const spki = new Uint8Array(openssl("pkey -in key -pubout -outform DER", files));
const pkcs1 = new Uint8Array(rsa.nodeKey.export({ type: "pkcs1", format: "der" }));
const numbers = asn1.children(asn1.decode(pkcs1)).map(asn1.content);

const pem = (key: KeyObject): string => `${key.export({ type: "pkcs8", format: "pem" })}`;
const dekInfo = (passphrase: string, cipher = "aes-128-cbc"): string =>
  `${rsa.nodeKey.export({ type: "pkcs1", format: "pem", cipher, passphrase })}`;
const withNumber = (at: number, number: Bytes): Bytes =>
  der.sequence(...numbers.map((own, index) => der.integer(index === at ? number : own)));
const toPkcs8 = (key: Bytes, algorithm = rsaAlgorithm()): Bytes =>
  der.sequence(der.integer(0), algorithm, der.octetString(key));
const ones = (length: number): Bytes => new Uint8Array(length).fill(0xff);

test.each([
  "pkey -in key",
  "pkcs8 -topk8 -in key -nocrypt -outform DER",
  "pkcs8 -topk8 -in key -passout env:PASSPHRASE",
  "rsa -in key -traditional",
  "rsa -in key -traditional -outform DER",
  "rsa -in key -traditional -aes256 -passout env:PASSPHRASE",
  "rsa -in key -traditional -des3 -passout env:PASSPHRASE",
  "pkcs12 -export -inkey key -in certificate -passout env:PASSPHRASE",
])("what `openssl %s` writes opens", async (command) => {
  const { publicKey } = await openKeyFile(openssl(command, files), PASSPHRASE);
  expect(publicKey).toMatchObject({ curve: null, spki });
});

test("a DER .key under 3DES goes with its DER .cer", async () => {
  const file = openssl("pkcs8 -topk8 -in key -v2 des3 -outform DER -passout env:PASSPHRASE", files);
  const cer = openssl("x509 -in certificate -outform DER", files);
  const key = await openKeyFile(file, PASSPHRASE);
  expect(await extractCertificate(cer, key, PASSPHRASE)).toBe(rsa.certificatePem);
});

test("padded or unsigned numbers, and absent parameters, give the same key", async () => {
  const respelled = numbers.map((number, at) =>
    at === 1 ? der.element(2, number.subarray(1)) : der.element(2, [0], number),
  );
  const file = toPkcs8(der.sequence(...respelled), der.sequence(der.oid(RSA_OID)));
  expect((await openKeyFile(file, "")).publicKey).toEqual(rsa.key.publicKey);
});

test.each([
  ["RSA 2048", rsa.plainPem],
  ["RSA 2052", openssl("genrsa 2052")],
  ["RSA 2048", openssl("genrsa -3 2048")],
  ["RSA 8192", fixture("pkcs1-rsa-8192.pem")],
])("%s signs as OpenSSL does, and certifies itself", async (description, file) => {
  const key = await openKeyFile(join(file), "");
  expect(describeKey(key.publicKey)).toBe(description);
  const theirs = toHex(openssl("dgst -sha256 -sign key text", { key: file, text: "é" }));
  expect(await signText(key.privateKey, "é")).toBe(theirs);
  expect(await verifySignature(key.publicKey.spki, "é", theirs)).toBe(true);
  expect(await verifySignature(key.publicKey.spki, "e", theirs)).toBe(false);

  const certificate = await createCertificate(key, { username: "ann", ...WINDOW });
  const parsed = new X509Certificate(certificate);
  expect(parsed.verify(parsed.publicKey)).toBe(true);
  expect((await readCertificate(certificate)).publicKey).toEqual(key.publicKey);
});

test.each<[string, string, string | Uint8Array]>([
  ["too small, at 2047 bits", "unsupported_key", withNumber(1, ones(256).fill(0x7f, 0, 1))],
  ["too large, at 8193 bits", "unsupported_key", withNumber(1, ones(1025).fill(1, 0, 1))],
  ["even modulus", "unsupported_key", withNumber(1, ones(256).fill(2, -1))],
  ["1 or even", "unsupported_key", withNumber(2, Uint8Array.of(1))],
  ["1 or even", "unsupported_key", withNumber(2, Uint8Array.of(1, 0, 0))],
  ["more than 32 bits", "unsupported_key", withNumber(2, Uint8Array.of(1, 0, 0, 0, 1))],
  ["more than two primes", "unsupported_key", openssl("genrsa -primes 3 2048")],
  [
    "PSS",
    "unsupported_key",
    pem(generateKeyPairSync("rsa-pss", { modulusLength: 1024 }).privateKey),
  ],
  ["2 different private keys", "unsupported_key", join(pkcs1, fixture("pkcs1-rsa-8192.pem"))],
  ["passphrase", "wrong_passphrase", dekInfo("another")],
  ["cut off", "damaged_key_file", dekInfo(PASSPHRASE).slice(0, 500)],
  ["damaged", "damaged_key_file", withNumber(2, Uint8Array.of(17))],
])("a refusal says %j, as %s", async (words, code, file) => {
  await expect(openKeyFile(join(file), PASSPHRASE)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test("a change to any private number is damage", async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 3, max: 8 }),
    fc.nat(120),
    async (at, byte) => {
      const changed = (numbers[at] ?? ones(1)).map((old, index) =>
        index === byte ? old ^ 1 : old,
      );
      await expect(openKeyFile(withNumber(at, changed), "")).rejects.toMatchObject({
        code: "damaged_key_file",
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

describe("an EC key is taken", () => {
  test.each<[string, string | Uint8Array]>([
    ["has the only certificate", rsa.encryptedPem + rsa.certificatePem],
    ["is damaged", withNumber(4, ones(128))],
    ["is noise under its encryption", encryptedKey(toPkcs8(ones(9)))],
    ["has another password", dekInfo("another")],
    ["has a cipher that we lack", dekInfo(PASSPHRASE, "camellia-128-cbc")],
    ["has lost a line", dekInfo(PASSPHRASE).replace(/\n.{60}(?=.{4}\n)/, "\n")],
  ])("beside an RSA key that %s", async (_, other) => {
    for (const file of [join(ec.encryptedPem, other), join(other, ec.encryptedPem)]) {
      expect(await openKeyFile(file, PASSPHRASE)).toMatchObject({
        publicKey: ec.key.publicKey,
        otherEntries: { privateKeys: 1 },
      });
    }
  });
});

test("an encrypted key has no protection below its printed numbers, or one prime", async () => {
  const printed = openssl("pkey -in key -text -noout", files).toString();
  const protection = async (...above: string[]): Promise<string> =>
    (await openKeyFile(join(...above, rsa.encryptedPem), PASSPHRASE)).protection;
  expect(await protection(printed)).toBe("none");
  expect(await protection(printed.replace(/[^]*prime2|exponent1[^]*/g, ""))).toBe("none");
  expect(await protection(printed.replace(/privateExponent[^]*/, ""))).toBe("weak");
});

test("only PKCS#1 v1.5 with SHA-256, at its full length, verifies", async () => {
  const text = Buffer.from("text");
  const good = sign("sha256", text, rsa.nodeKey);
  const pss = sign("sha256", text, { key: rsa.nodeKey, padding: constants.RSA_PKCS1_PSS_PADDING });
  const others = [pss, sign("sha1", text, rsa.nodeKey), sign("sha256", text, ec.nodeKey)];
  for (const signature of [...others, join(new Uint8Array(1), good), good.subarray(1)]) {
    expect(await verifySignature(spki, "text", toHex(signature))).toBe(false);
  }
});

test.each([
  ["a long exponent", toRsaSpki({ modulus: ones(256), exponent: ones(255) }), 256],
  ["an exponent of 1", toRsaSpki({ modulus: ones(256), exponent: Uint8Array.of(1) }), 256],
  ["a small modulus", toRsaSpki({ modulus: ones(255), exponent: ones(1) }), 255],
  ["a large modulus", toRsaSpki({ modulus: ones(1025), exponent: ones(1) }), 1025],
  ["another algorithm's OID", spki.slice().fill(10, 16, 17), 256],
])("a stored key with %s never reaches WebCrypto", async (_, key, bytes) => {
  const importKey = vi.spyOn(crypto.subtle, "importKey");
  const isValid = await verifySignature(key, "text", "01".repeat(bytes));
  const calls = importKey.mock.calls.length;
  importKey.mockRestore();
  expect([isValid, calls]).toEqual([false, 0]);
});
