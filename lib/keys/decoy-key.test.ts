import { createPublicKey } from "node:crypto";
import { expect, test } from "vitest";
import { decoyKeyFor, fitsKey } from "./decoy-key";
import { fixture, sample } from "./fixtures/samples";
import { openKeyFile } from "./open-key-file";
import { CURVE_NAMES } from "./public-key";
import { signText, verifySignature } from "./signature";

const samples = await Promise.all([...CURVE_NAMES, "RSA" as const].map(sample));
const keys = [
  ...samples.map(({ key }) => key),
  await openKeyFile(fixture("pkcs1-rsa-8192.pem"), ""),
];

const detailsOf = (spki: Uint8Array): unknown =>
  createPublicKey({ key: Buffer.from(spki), type: "spki", format: "der" }).asymmetricKeyDetails;

test("a signature fits only its own kind of key, and gets a decoy of that kind", async () => {
  for (const key of keys) {
    const signature = await signText(key.privateKey, "text");
    expect(keys.filter(({ publicKey }) => fitsKey(publicKey.spki, signature))).toEqual([key]);
    const decoy = decoyKeyFor(signature);
    expect(detailsOf(decoy)).toEqual(detailsOf(key.publicKey.spki));
    expect(fitsKey(decoy, signature)).toBe(true);
    expect(await verifySignature(decoy, "text", signature)).toBe(false);
  }
});

test.each([
  ["nothing", ""],
  ["no hex", "zz"],
  ["no DER", "01".repeat(70)],
  ["a length between the kinds", "01".repeat(200)],
  ["a number past the modulus", "ff".repeat(256)],
  ["too many bytes", "01".repeat(1025)],
])("%s fits no key, and still gets a decoy", async (_, signature) => {
  expect(keys.filter(({ publicKey }) => fitsKey(publicKey.spki, signature))).toEqual([]);
  expect(await verifySignature(decoyKeyFor(signature), "text", signature)).toBe(false);
});
