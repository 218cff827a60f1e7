import { expect, test } from "vitest";
import { toHex, utf8 } from "@/lib/keys/bytes";
import { openssl } from "@/lib/keys/fixtures/openssl";
import { PASSPHRASE, sample } from "@/lib/keys/fixtures/samples";
import { changePassphrase } from "./change-passphrase";

const rsa = await sample("RSA");
const files = { key: rsa.plainPem, certificate: rsa.certificatePem };
const spki = new Uint8Array(openssl("pkey -in key -pubout -outform DER", files));
const dekInfo = (passphrase: string, cipher = "aes-128-cbc"): string =>
  `${rsa.nodeKey.export({ type: "pkcs1", format: "pem", cipher, passphrase })}`;

test("a new passphrase keeps the key, for OpenSSL too", async () => {
  const key = await changePassphrase(utf8(dekInfo("old")), "old", PASSPHRASE);
  const theirs = openssl("pkey -in key -passin env:PASSPHRASE -pubout -outform DER", { key });
  expect(toHex(theirs)).toBe(toHex(spki));
});
