import {
  createCipheriv,
  createDecipheriv,
  generateKeyPairSync,
  type KeyObject,
  pbkdf2Sync,
} from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ECPAuthError } from "../protocol/errors";
import { type Bytes, toHex, utf8 } from "./bytes";
import manifest from "./fixtures/manifest.json";
import {
  encryptedKey,
  fixture,
  join,
  PASSPHRASE,
  pbes2,
  pbkdf2Algorithm,
  SALT,
  sample,
} from "./fixtures/samples";
import * as der from "./formats/der";
import { OID } from "./formats/oids";
import { toPem } from "./formats/pem";
import { openKeyFile } from "./open-key-file";

const ann = await sample();
const bob = await sample("P-384");
const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
const pem = (key: KeyObject): string => `${key.export({ type: "pkcs8", format: "pem" })}`;
const sec1 = (cipher: string, passphrase = PASSPHRASE): string =>
  `${ann.nodeKey.export({ type: "sec1", format: "pem", cipher, passphrase })}`;

const base64 = (content: string | Uint8Array): string => Buffer.from(content).toString("base64");
const rtf = (body: string): string => `{\\rtf1\\ansi{\\fonttbl\\f0 Menlo;}\\f0\\fs24 ${body}}`;

async function expectAnn(file: Uint8Array, passphrase = PASSPHRASE): Promise<void> {
  expect((await openKeyFile(file, passphrase)).publicKey).toEqual(ann.key.publicKey);
}

describe("files that other tools wrote", () => {
  test.each(manifest.filter(({ curve }) => curve))("$file opens", async (entry) => {
    const { publicKey, certificatePem } = await openKeyFile(fixture(entry.file), entry.passphrase);
    expect(publicKey).toMatchObject({ curve: entry.curve, fingerprint: entry.spki_sha256 });
    expect(certificatePem !== null).toBe(entry.holds_certificate);
  });

  test.each(manifest.filter(({ curve, passphrase }) => curve && passphrase))(
    "$file tells a wrong passphrase from a missing one",
    async ({ file }) => {
      const code = (typed: string): Promise<unknown> =>
        openKeyFile(fixture(file), typed).catch((error: ECPAuthError) => error.code);
      expect([await code("wrong"), await code("")]).toEqual([
        "wrong_passphrase",
        "passphrase_required",
      ]);
    },
  );

  test.each(manifest.filter(({ refuse }) => refuse))("$file is named", async (entry) => {
    await expect(openKeyFile(fixture(entry.file), entry.passphrase)).rejects.toThrow(entry.refuse);
  });

  test.each(["aes-128-cbc", "aes-192-cbc", "aes-256-cbc", "des-ede3-cbc"])(
    "DEK-Info with %s opens, even with its line breaks lost",
    async (cipher) => {
      await expectAnn(utf8(sec1(cipher)));
      await expectAnn(utf8(sec1(cipher).replaceAll("\n", "")));
    },
  );
});

test("an opened key can be posted by a worker, and cannot be exported", async () => {
  const { privateKey } = structuredClone(ann.key);
  expect(privateKey.usages).toEqual(["sign"]);
  await expect(crypto.subtle.exportKey("pkcs8", privateKey)).rejects.toThrow(/not extractable/);
});

test.each<[string, (text: string) => string | Uint8Array]>([
  ["CRLF and a byte-order mark", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["one line", (text) => text.replaceAll("\n", " ")],
  ["indentation", (text) => text.replace(/^/gm, "\t  ")],
  ["a mail's quoting", (text) => text.replace(/^/gm, "> ")],
  [
    "a word processor's dashes and spaces",
    (text) => text.replaceAll("-----", "—–").replaceAll(" ", "\u00a0"),
  ],
  ["a JSON string", (text) => JSON.stringify({ key: text })],
  ["prose and other blocks", (text) => `0. Мій ключ:\n${bob.certificatePem}${text}Regards`],
  ["bare base64", (text) => text.replace(/-----.*/g, "")],
  ["base64 around it", base64],
  ["base64 around it twice, in lines", (text) => base64(base64(text)).replace(/.{76}/g, "$&\r\n")],
  ["base64 around its UTF-16", (text) => base64(Buffer.from(`\ufeff${text}`, "utf16le"))],
  ["base64 around it and a preamble", (text) => base64(`Bag Attributes\n${text}`)],
  [
    "a Kubernetes secret around it",
    (text) =>
      `data:\n  ca.crt: ${base64(bob.certificatePem)}\n  tls.key: ${base64(text)}\nkind: Secret`,
  ],
  ["RTF in UTF-16", (text) => Buffer.from(rtf(text.replaceAll("\n", "\\par ")), "utf16le")],
  ["TextEdit's RTF", (text) => rtf(text.replaceAll("\n", "\\\n").replaceAll("--", "\\'97"))],
  [
    "Word's RTF",
    (text) =>
      rtf(
        text
          .replace(/[^\n]{1,20}/g, "{\\rtlch\\af0 \\insrsid42 $&}{\\*\\bkmkstart _Hlk7}")
          .replaceAll("\n", "\r\n\\line ")
          .replace("BEGIN ", "BEG\r\nIN\\~")
          .replaceAll("--", "\\u8212?"),
      ),
  ],
  ["the wrong label", (text) => text.replaceAll("ENCRYPTED PRIVATE KEY", "CERTIFICATE")],
])("PEM saved with %s opens", async (_, save) => {
  await expectAnn(join(save(ann.encryptedPem)));
});

describe("the passphrase", () => {
  test.each([
    ["NFC", "NFD"],
    ["NFD", "NFC"],
    ["NFKC", "NFC"],
  ])("set in %s opens when typed in %s", async (set, typed) => {
    await expectAnn(utf8(sec1("aes-128-cbc", "йé ﬁ".normalize(set))), "йé ﬁ".normalize(typed));
  });

  test("is wrong, not a parse error, when it happens to give valid padding", async () => {
    const { ciphertext } = pbes2(ann.pkcs8);
    const unpads = (guess: string): boolean => {
      const key = pbkdf2Sync(guess, SALT, 1, 32, "sha256");
      const decipher = createDecipheriv("aes-256-cbc", key, SALT).setAutoPadding(false);
      return decipher.update(ciphertext).at(-1) === 1;
    };
    let guess = 0;
    while (!unpads(`${guess}`)) guess++;
    await expect(openKeyFile(encryptedKey(ann.pkcs8), `${guess}`)).rejects.toMatchObject({
      code: "wrong_passphrase",
    });
  });
});

describe("protection", () => {
  const secret = Buffer.from(ann.nodeKey.export({ format: "jwk" }).d ?? "", "base64url");

  test.each<[string, Bytes, string?]>([
    ["a plain key", utf8(ann.plainPem)],
    ["an empty passphrase", fixture("openssl3-empty-passphrase.p12"), ""],
    ["an empty passphrase, when one is typed", fixture("openssl3-empty-passphrase.p12")],
    ["an empty passphrase, typed as a NUL", fixture("openssl3-empty-passphrase.p12"), "\0"],
    ["a plain key bag under a MAC", fixture("openssl-plain-key-bag.p12"), "pass phrase"],
    ["a plain copy after the encrypted one", join(ann.encryptedPem, ann.plainPem)],
    ["a bare base64 copy", join(ann.encryptedPem, btoa(String.fromCharCode(...ann.pkcs8)))],
    ["a plain RSA key beside it", join(ann.encryptedPem, pem(rsa))],
    ["a cut-off plain key beside it", join(ann.encryptedPem, ann.plainPem.slice(0, 150))],
    ["another plain key", join(ann.encryptedPem, ann.certificatePem, bob.pkcs8)],
    ["the secret printed above", join(toHex(secret).replace(/../g, "$&:"), "\n", ann.encryptedPem)],
    [
      "the secret printed above, all in base64",
      join(base64(`${toHex(secret)}\n${ann.encryptedPem}`)),
    ],
  ])("is none with %s", async (_, file, passphrase = PASSPHRASE) => {
    expect((await openKeyFile(file, passphrase)).protection).toBe("none");
  });

  test("is weak with 2,048 rounds, and strong with 600,000", async () => {
    expect((await openKeyFile(utf8(ann.encryptedPem), PASSPHRASE)).protection).toBe("weak");
    const strong = await openKeyFile(fixture("nss-firefox-ber.p12"), PASSPHRASE);
    expect(strong.protection).toBe("strong");
  });
});

test("a key in the clear is taken before one in base64", async () => {
  await expectAnn(join(ann.plainPem, base64(bob.plainPem)));
});

test.each([12, 16])(
  "AES-GCM with a tag of %i bytes opens, and the tag is checked",
  async (size) => {
    const [key, nonce] = [pbkdf2Sync(PASSPHRASE, SALT, 1, 16, "sha256"), SALT.subarray(4)];
    const cipher = createCipheriv("aes-128-gcm", key, nonce, { authTagLength: size });
    const sealed = join(cipher.update(ann.pkcs8), cipher.final(), cipher.getAuthTag());
    const parameters = der.sequence(
      der.octetString(nonce),
      ...(size === 12 ? [] : [der.integer(size)]),
    );
    const gcm = der.sequence(der.oid("2.16.840.1.101.3.4.1.6"), parameters);
    const scheme = der.sequence(der.oid(OID.pbes2), der.sequence(pbkdf2Algorithm(1), gcm));
    await expectAnn(der.sequence(scheme, der.octetString(sealed)));
    const forged = der.sequence(scheme, der.octetString(sealed.fill(0, -4)));
    await expect(openKeyFile(forged, PASSPHRASE)).rejects.toMatchObject({
      code: "wrong_passphrase",
    });
  },
);

test.each<[string, (file: Buffer) => string | Uint8Array]>([
  ["read as UTF-8", (file) => file.toString()],
  ["read as Latin-1", (file) => file.toString("latin1")],
  ["read as ASCII", (file) => file.map((byte) => (byte < 0x80 ? byte : 0x3f))],
  ["cut to seven bits", (file) => file.map((byte) => byte & 0x7f)],
  ["redirected by PowerShell", (file) => Buffer.from(`\ufeff${file}`, "utf16le")],
  ["given CRLF", (file) => Buffer.from(file.toString("latin1").replaceAll("\n", "\r\n"), "latin1")],
  ["given LF for CR", (file) => file.map((byte) => (byte === 0x0d ? 0x0a : byte))],
  ["read as UTF-8 and put in base64", (file) => base64(file.toString())],
])("a .p12 that was %s is called damaged", async (_, mangle) => {
  const file = join(mangle(Buffer.from(fixture("java17-keytool.p12"))));
  await expect(openKeyFile(file, PASSPHRASE)).rejects.toMatchObject({ code: "damaged_key_file" });
});

test.each([
  ["openssl3-ca-chain.p12", PASSPHRASE, { privateKeys: 0, certificates: 1, rest: 0 }],
  ["keytool-ec-rsa-and-secret.p12", "pass phrase", { privateKeys: 1, certificates: 1, rest: 1 }],
])("the other entries of %s are counted", async (file, passphrase, counts) => {
  expect((await openKeyFile(fixture(file), passphrase)).otherEntries).toEqual(counts);
});

test("a second key is another entry, but a repeat and the curve's parameters are not", async () => {
  const parameters = toPem("EC PARAMETERS", der.oid("1.2.840.10045.3.1.7"));
  const own = (ann.plainPem + ann.certificatePem).repeat(2);
  const { otherEntries } = await openKeyFile(join(parameters, own, bob.plainPem), "");
  expect(otherEntries).toEqual({ privateKeys: 1, certificates: 0, rest: 0 });
});

test("of several keys, the one with a certificate is taken", async () => {
  await expectAnn(join(bob.plainPem, ann.plainPem, ann.certificatePem));
});

test.each<[string, string, string | Uint8Array]>([
  ["too small, at 1024 bits", "unsupported_key", pem(rsa)],
  ["Ed25519", "unsupported_key", pem(generateKeyPairSync("ed25519").privateKey)],
  [
    "secp256k1",
    "unsupported_key",
    pem(generateKeyPairSync("ec", { namedCurve: "secp256k1" }).privateKey),
  ],
  ["2 different private keys", "unsupported_key", ann.plainPem + bob.plainPem],
  ["keytool -importkeystore", "unsupported_key", Uint8Array.of(0xfe, 0xed, 0xfe, 0xed, 0)],
  ["puttygen FILE", "unsupported_key", "PuTTY-User-Key-File-3: ssh-rsa"],
  ["Ed25519 (PuTTY)", "unsupported_key", "PuTTY-User-Key-File-3: ssh-ed25519"],
  ["JWK", "unsupported_key", JSON.stringify(ann.nodeKey.export({ format: "jwk" }))],
  ["CAMELLIA-128-CBC", "unsupported_encryption", sec1("camellia-128-cbc")],
  [
    "a certificate, not a private key. Choose your private_key.pem",
    "not_a_private_key",
    ann.certificatePem,
  ],
  ["a public key", "not_a_private_key", ann.key.publicKey.spki],
  ["empty", "not_a_private_key", "\ufeff\n"],
  ["no private key", "not_a_private_key", "Dear diary"],
  ["cut off", "damaged_key_file", ann.encryptedPem.slice(0, 200)],
  ["cut off", "damaged_key_file", ann.encryptedPem.slice(200)],
  ["cut off", "damaged_key_file", fixture("nss-firefox-ber.p12").subarray(0, 600)],
])("a refusal says %j, as %s", async (words, code, file) => {
  await expect(openKeyFile(join(file), PASSPHRASE)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test.each([
  "pkcs8-aes256.pem",
  "pkcs8-sha224-aes192.der",
  "sec1-explicit-parameters.pem",
  "openssl3-empty-passphrase.p12",
  "openssl-no-mac.p12",
])("%s, mutated, gives its own key or a typed refusal", async (name) => {
  const { passphrase = "", spki_sha256 } = manifest.find(({ file }) => file === name) ?? {};
  const original = fixture(name);
  const edit = fc.tuple(fc.nat(original.length - 1), fc.nat(2), fc.uint8Array({ maxLength: 2 }));
  const property = fc.asyncProperty(edit, async ([at, removed, inserted]) => {
    const file = join(original.subarray(0, at), inserted, original.subarray(at + removed));
    const result = await openKeyFile(file, passphrase).catch((error: unknown) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(ECPAuthError);
    else expect(result).toMatchObject({ publicKey: { fingerprint: spki_sha256 } });
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
