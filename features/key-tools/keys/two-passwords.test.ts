import { expect, test } from "vitest";
import { utf8 } from "@/lib/keys/bytes";
import { extractCertificate } from "@/lib/keys/extract-certificate";
import { fixture, PASSPHRASE as SECOND } from "@/lib/keys/fixtures/samples";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { changePassphrase } from "./change-passphrase";
import { exportPkcs12 } from "./export-pkcs12";

const FILE = fixture("two-passwords.p12");
const FIRST = "store passphrase";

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
