import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { utf8 } from "@/lib/keys/bytes";
import { openssl } from "@/lib/keys/fixtures/openssl";
import { PASSPHRASE, sample } from "@/lib/keys/fixtures/samples";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { exportPkcs12 } from "./export-pkcs12";

const { key, encryptedPem, certificatePem } = await sample("P-384");
const { plainPem: caKey } = await sample();
const options = { certificatePem, newPassphrase: "new phrase", friendlyName: "ann" };

test("the .p12 opens here and in OpenSSL", async () => {
  const file = await exportPkcs12(utf8(encryptedPem), PASSPHRASE, options);
  const expected = { publicKey: key.publicKey, certificatePem };
  expect(await openKeyFile(file, "new phrase")).toMatchObject({
    ...expected,
    protection: "strong",
  });

  const args = ["pkcs12", "-nodes", "-passin", "pass:new phrase"];
  const unpacked = execFileSync("openssl", args, { input: file, stdio: "pipe" });
  expect(unpacked.toString()).toContain("friendlyName: ann");
  expect(await openKeyFile(unpacked, "")).toMatchObject(expected);
});

test("an RSA key keeps its issuers, from either file, and no stranger's certificate", async () => {
  const { plainPem: key } = await sample("RSA");
  const certify = (name: string, signer = "", ca = ""): string =>
    `${openssl(`req -x509 -key key -subj /CN=${name}${signer && " -CA ca -CAkey signer"}`, { key: name === "ann" ? key : caKey, ca, signer })}`;
  const root = certify("Root");
  const middle = certify("Middle", caKey, root);
  const leaf = certify("ann", caKey, middle);
  const file = await exportPkcs12(utf8(key + certificatePem + root), "", {
    ...options,
    certificatePem: leaf + middle,
    newPassphrase: PASSPHRASE,
  });
  const unpacked = openssl("pkcs12 -in file -nodes -passin env:PASSPHRASE", { file });
  expect(await openKeyFile(unpacked, "")).toMatchObject({
    certificatePem: leaf,
    otherCertificatePems: [middle, root],
  });
});

test("another key's certificate is refused", async () => {
  const other = { ...options, certificatePem: (await sample()).certificatePem };
  await expect(exportPkcs12(utf8(encryptedPem), PASSPHRASE, other)).rejects.toMatchObject({
    code: "key_mismatch",
  });
});
