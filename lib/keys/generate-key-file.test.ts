import { createPrivateKey, createPublicKey } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toHex, utf8 } from "./bytes";
import { generateKeyFile } from "./generate-key-file";
import { openKeyFile } from "./open-key-file";

test("a new file opens, here and in OpenSSL, under any passphrase", async () => {
  const passphrases = fc.string({ unit: "grapheme", minLength: 1 });
  const property = fc.asyncProperty(passphrases, async (passphrase) => {
    const { keyPem, key } = await generateKeyFile(passphrase);
    const reopened = await openKeyFile(utf8(keyPem), passphrase);
    expect(reopened).toMatchObject({ publicKey: key.publicKey, protection: "strong" });
    const theirs = createPublicKey(createPrivateKey({ key: keyPem, passphrase }));
    expect(toHex(theirs.export({ type: "spki", format: "der" }))).toBe(toHex(key.publicKey.spki));
    expect([key.publicKey.curve, key.privateKey.extractable]).toEqual(["P-256", false]);
  });
  await fc.assert(property, { seed: 1, numRuns: 4 });
});

test.each(["", undefined])("no file is written with the passphrase %j", async (passphrase) => {
  await expect(generateKeyFile(passphrase!)).rejects.toMatchObject({ code: "weak_passphrase" });
});
