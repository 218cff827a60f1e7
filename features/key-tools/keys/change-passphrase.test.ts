import { expect, test } from "vitest";
import { utf8 } from "@/lib/keys/bytes";
import { fixture, PASSPHRASE } from "@/lib/keys/fixtures/samples";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { changePassphrase } from "./change-passphrase";

test("the new file has the same key and certificates, under the new passphrase only", async () => {
  const file = fixture("openssl3-ca-chain.p12");
  const { publicKey, certificatePem } = await openKeyFile(file, PASSPHRASE);
  const changed = await changePassphrase(file, PASSPHRASE, "нова фраза");

  const reopened = await openKeyFile(utf8(changed), "нова фраза");
  expect(reopened).toMatchObject({ publicKey, certificatePem, protection: "strong" });
  expect(changed.match(/BEGIN [A-Z ]+/g)).toEqual([
    "BEGIN ENCRYPTED PRIVATE KEY",
    "BEGIN CERTIFICATE",
    "BEGIN CERTIFICATE",
  ]);
  await expect(openKeyFile(utf8(changed), PASSPHRASE)).rejects.toMatchObject({
    code: "wrong_passphrase",
  });
});
