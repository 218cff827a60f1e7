import { generateKeyPairSync, X509Certificate } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Bytes, utf8 } from "./bytes";
import { createCertificate } from "./create-certificate";
import { fixture, join, sample, WINDOW } from "./fixtures/samples";
import * as der from "./formats/der";
import { OID } from "./formats/oids";
import { toPem } from "./formats/pem";
import { MAX_CERTIFICATE_BYTES } from "./limits";
import { readCertificate } from "./read-certificate";

const ann = await sample();
const annDer = new Uint8Array(new X509Certificate(ann.certificatePem).raw);
const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 });
const rsaSpki = rsa.publicKey.export({ type: "spki", format: "der" });

/** A certificate with a blank signature, which nothing checks. */
function build(terms: {
  subject?: string;
  issuer?: string;
  spki?: Uint8Array;
  usage?: number;
}): string {
  const name = (text = "", type = text ? OID.commonName : "2.5.4.10"): Bytes =>
    der.sequence(der.set(der.sequence(der.oid(type), der.element(0x0c, utf8(text || "Acme")))));
  const time = der.element(0x17, utf8("300101000000Z"));
  const algorithm = der.sequence(der.oid(OID.ecdsaWithSha256));
  const usage = der.octetString(der.bitString(Uint8Array.of(terms.usage ?? 0)));
  const extensions = der.explicit(3, der.sequence(der.sequence(der.oid(OID.keyUsage), usage)));
  const body = der.sequence(
    ...[der.explicit(0, der.integer(2)), der.integer(1), algorithm, name(terms.issuer)],
    ...[der.sequence(time, time), name(terms.subject), terms.spki ?? ann.key.publicKey.spki],
    ...(terms.usage ? [extensions] : []),
  );
  return toPem("CERTIFICATE", der.sequence(body, algorithm, der.bitString(new Uint8Array(8))));
}

describe("a certificate that we make", () => {
  test.each(["ann", "a+b,c=d", "#0c03616e6e", "тест_юзер", "𐐷", "deadbeef", '"x"\\'])(
    "has %s as its literal name",
    async (username) => {
      const pem = await createCertificate(ann.key, { username, ...WINDOW });
      expect(new X509Certificate(pem).toLegacyObject().subject).toEqual({ CN: username });
      expect(await readCertificate(pem)).toMatchObject({ pem, commonName: username, ...WINDOW });
    },
  );

  test("is signed by its key, is no authority and has its own serial number", async () => {
    const { key } = await sample("P-521");
    const terms = { username: "ann", notBefore: new Date(0), notAfter: new Date("2050-01-01") };
    const pem = await createCertificate(key, terms);
    const theirs = new X509Certificate(pem);
    expect([theirs.verify(theirs.publicKey), theirs.ca]).toEqual([true, false]);
    const ours = await readCertificate(pem);
    expect(ours).toMatchObject({
      publicKey: key.publicKey,
      notAfter: terms.notAfter,
      allowsSigning: true,
    });
    expect(ours.serialNumber).not.toBe((await readCertificate(annDer)).serialNumber);
  });
});

test.each([
  ["DER", annDer],
  ["UTF-16", Buffer.from(`\ufeff${ann.certificatePem}`, "utf16le")],
  ["one line among prose", `Here: ${ann.certificatePem.replaceAll("\n", "")} Bye.`],
  ["bare base64", Buffer.from(annDer).toString("base64")],
  ["PEM in base64", btoa(ann.certificatePem)],
  ["two copies", ann.certificatePem.repeat(2)],
])("%s gives the certificate alone", async (_, file) => {
  expect(await readCertificate(file)).toMatchObject({ pem: ann.certificatePem, issuers: [] });
});

test("the leaf of a chain is found in any order", async () => {
  const leaf = build({ subject: "ann", issuer: "Middle" });
  const middle = build({ subject: "Middle", issuer: "Root", spki: rsaSpki });
  const chain = [leaf, middle, build({ subject: "Root", issuer: "Root" })];
  const orders = fc.shuffledSubarray(chain, { minLength: 3 });
  const property = fc.asyncProperty(orders, async (order) => {
    const issuers = order.filter((pem) => pem !== leaf);
    expect(await readCertificate(order.join(""))).toMatchObject({ pem: leaf, issuers });
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("an authority that issued nothing in the file is not the leaf", async () => {
  const root = fixture("authority.pem");
  expect((await readCertificate(join(root, ann.certificatePem))).pem).toBe(ann.certificatePem);
});

test("a missing name and a key usage without signing are reported", async () => {
  expect(await readCertificate(build({}))).toMatchObject({ commonName: null, allowsSigning: true });
  expect(await readCertificate(build({ usage: 0x08 }))).toMatchObject({ allowsSigning: false });
});

test.each([
  ["a plain key", join(ann.certificatePem, ann.plainPem)],
  ["an encrypted key", join(ann.encryptedPem, ann.certificatePem)],
  ["an RSA key", join(ann.certificatePem, rsa.privateKey.export({ type: "pkcs1", format: "pem" }))],
  ["an OpenSSH key", join(ann.certificatePem, fixture("refuse-openssh.key"))],
  ["a cut-off key", join(ann.certificatePem, ann.plainPem.slice(0, 90))],
  ["a key labelled as a certificate", join(ann.certificatePem, toPem("CERTIFICATE", ann.pkcs8))],
  ["a key in UTF-16", join(ann.certificatePem, Buffer.from(ann.plainPem, "utf16le"))],
  ["a key, all in base64", join(btoa(ann.certificatePem + ann.plainPem))],
  ["a DER key", ann.pkcs8],
  ["a DER key after DER", join(annDer, "\n", ann.pkcs8)],
  ["a DER key after PEM", join(ann.certificatePem, ann.pkcs8)],
  ["a PEM key after DER", join(annDer, ann.plainPem)],
  ["a .p12", fixture("java17-keytool.p12")],
])("a file with %s is refused", async (_, file) => {
  await expect(readCertificate(file)).rejects.toMatchObject({ code: "private_key_uploaded" });
});

test.each([
  ["RSA key is too small", build({ spki: rsaSpki })],
  ["damaged", build({ spki: ann.key.publicKey.spki.slice().fill(1, -8) })],
  [
    "damaged",
    Buffer.from(Buffer.from(annDer).toString("latin1").replace("310101", "310231"), "latin1"),
  ],
  ["cut off", ann.certificatePem.slice(0, 200)],
  ["a public key", ann.key.publicKey.spki],
  ["signing request", fixture("refuse-request.pem")],
  ["not one chain", ann.certificatePem + build({ subject: "bob" })],
  ["too large", build({ subject: "a".repeat(MAX_CERTIFICATE_BYTES) })],
  ["no certificate", ""],
])("a refusal says %j", async (words, file) => {
  await expect(readCertificate(file)).rejects.toMatchObject({
    code: "invalid_certificate",
    message: expect.stringContaining(words),
  });
});

test("a mutated certificate is read, with real dates, or refused as one", async () => {
  const edits = fc.array(fc.tuple(fc.nat(annDer.length - 1), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const file = annDer.slice();
    for (const [at, byte] of changes) file[at] = byte;
    await readCertificate(file).then(
      ({ notBefore, notAfter }) => expect(Number(notBefore) + Number(notAfter)).not.toBeNaN(),
      ({ code }) => expect(["invalid_certificate", "private_key_uploaded"]).toContain(code),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
