import { expect, test } from "vitest";
import { changePassphrase } from "@/features/key-tools/keys/change-passphrase";
import { exportPkcs12 } from "@/features/key-tools/keys/export-pkcs12";
import { utf8 } from "../bytes";
import { extractCertificate } from "../extract-certificate";
import { fixture, PASSPHRASE as SECOND } from "../fixtures/samples";
import { openKeyFile } from "../open-key-file";

const FILE = fixture("two-passwords.p12");
const FIRST = "store passphrase";

test.each([
  ["", "", "passphrase_required"],
  ["wrong", SECOND, "wrong_passphrase"],
  [FIRST, "", "second_passphrase_required"],
  [FIRST, "wrong", "wrong_second_passphrase"],
])("a keystore with two passwords refuses %j and %j with %s", async (first, second, code) => {
  await expect(openKeyFile(FILE, first, second)).rejects.toMatchObject({ code });
});

test("with both it opens, and can be written again under one", async () => {
  const key = await openKeyFile(FILE, FIRST, SECOND);
  const certificatePem = await extractCertificate(FILE, key, FIRST, SECOND);
  const options = { certificatePem, newPassphrase: "only one", friendlyName: "ann" };
  for (const file of [
    utf8(await changePassphrase(FILE, FIRST, "only one", SECOND)),
    await exportPkcs12(FILE, FIRST, { ...options, secondPassphrase: SECOND }),
  ]) {
    expect(await openKeyFile(file, "only one")).toMatchObject({
      publicKey: key.publicKey,
      certificatePem,
    });
  }
});
