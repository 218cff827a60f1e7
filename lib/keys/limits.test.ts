import { expect, test, vi } from "vitest";
import type { Bytes } from "./bytes";
import { encryptedKey, join, PASSPHRASE, pbkdf2Algorithm, SALT, sample } from "./fixtures/samples";
import * as der from "./formats/der";
import { OID } from "./formats/oids";
import * as limits from "./limits";
import { openKeyFile } from "./open-key-file";

const { pkcs8, plainPem, certificatePem } = await sample();

const withRounds = (rounds: number): Bytes => encryptedKey(pkcs8, pbkdf2Algorithm(rounds));
const times = (count: number, part: Bytes): Bytes[] => Array<Bytes>(count).fill(part);

function withScrypt(...costs: [N: number, r: number, p: number]): Bytes {
  const parameters = der.sequence(der.octetString(SALT), ...costs.map(der.integer));
  return encryptedKey(pkcs8, der.sequence(der.oid(OID.scrypt), parameters));
}

function withPbes1(rounds: number): Bytes {
  const parameters = der.sequence(der.octetString(SALT), der.integer(rounds));
  return der.sequence(
    der.sequence(der.oid("1.2.840.113549.1.5.3"), parameters),
    der.octetString(SALT),
  );
}

test.each<[string, Bytes]>([
  ["too large", join(plainPem.padEnd(limits.MAX_KEY_FILE_BYTES + 1))],
  [
    "nested too deeply",
    times(limits.MAX_ASN1_DEPTH + 1, der.NULL).reduce((it) => der.sequence(it), der.sequence()),
  ],
  ["too many elements", der.sequence(...times(limits.MAX_ASN1_NODES, der.NULL))],
  ["parts", join(plainPem, certificatePem.repeat(limits.MAX_PARTS_PER_FILE))],
  ["keys", join(plainPem.repeat(limits.MAX_KEYS_PER_FILE + 1))],
  ["too many rounds", withRounds(limits.MAX_NATIVE_ROUNDS + 1)],
  ["too many rounds", withRounds(2 ** 80)],
  ["together", join(...times(4, withRounds(limits.MAX_NATIVE_ROUNDS)))],
  ["too many rounds", withPbes1(limits.MAX_SCRIPT_ROUNDS + 1)],
  ["too much memory", withScrypt(2 ** 20, 8, 1)],
  ["too many rounds", withScrypt(2 ** 14, 8, 17)],
  ["too many rounds", withScrypt(2, 1, 2 ** 20)],
])("a file is refused with %j before any key is derived", async (words, file) => {
  const deriveBits = vi.spyOn(crypto.subtle, "deriveBits").mockClear();
  await expect(openKeyFile(file, PASSPHRASE)).rejects.toMatchObject({
    code: "key_file_over_limit",
    message: expect.stringContaining(words),
  });
  expect(deriveBits).not.toHaveBeenCalled();
});

test("a file at the size limit opens", async () => {
  const file = join(plainPem.padEnd(limits.MAX_KEY_FILE_BYTES));
  expect((await openKeyFile(file, "")).publicKey.curve).toBe("P-256");
});

test.each(["-", "-BEGIN ", "MAA", " MAA.", "DEK-Info: ", "\\", "{\\*", "A"])(
  "a megabyte of %j does not stall a pattern",
  async (piece) => {
    const filler = piece.repeat(1_000_000 / piece.length);
    for (const text of [
      filler,
      `{\\rtf1 ${filler}`,
      `-----BEGIN X509-----${filler}-----END X509-----`,
    ]) {
      await expect(openKeyFile(join(text), "")).rejects.toHaveProperty("code");
    }
  },
);
