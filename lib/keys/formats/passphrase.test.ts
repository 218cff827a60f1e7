import { expect, test } from "vitest";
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
