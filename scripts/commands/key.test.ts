import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fixture, PASSPHRASE } from "@/lib/keys/fixtures/samples";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { verifySignature } from "@/lib/keys/signature";
import { promptHidden } from "./hidden-prompt";
import { run } from "./key";

vi.mock("./hidden-prompt");

const NONCE = "5a".repeat(32);
const FILE = "java17-keytool.p12";
const { publicKey } = await openKeyFile(fixture(FILE), PASSPHRASE);

async function key(passphrase: string | undefined, ...args: string[]): Promise<string> {
  vi.stubEnv("ECP_KEY_PASSPHRASE", passphrase);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await run(args);
  return log.mock.calls.join("\n");
}

beforeEach(() => {
  process.chdir(fileURLToPath(new URL("../../lib/keys/fixtures", import.meta.url)));
  vi.mocked(promptHidden).mockReset().mockResolvedValue(PASSPHRASE);
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("inspect --json gives the curve, the fingerprint and the certificate", async () => {
  expect(JSON.parse(await key(PASSPHRASE, "inspect", FILE, "--json"))).toMatchObject({
    algorithm: "ECDSA",
    curve: "P-256",
    spki_sha256: publicKey.fingerprint,
    certificate: { common_name: "corpus" },
  });
});

test("inspect names an RSA key, and does not vouch for an issuer", async () => {
  const output = await key("", "inspect", "pkcs1-rsa-8192.pem", "--json");
  expect(JSON.parse(output)).toMatchObject({ algorithm: "RSA", curve: null, modulus_bits: 8192 });
  expect(await key(PASSPHRASE, "inspect", FILE)).toMatch(/Issuer: .* \(not verified\)/);
});

test("sign asks for the passphrase and prints only the signature", async () => {
  const signature = await key(undefined, "sign", FILE, NONCE);
  expect(await verifySignature(publicKey.spki, NONCE, signature)).toBe(true);
});

test("a key's second password is asked for, or comes from the environment", async () => {
  const inspect = (): Promise<string> => key("store passphrase", "inspect", "two-passwords.p12");
  expect(await inspect()).toContain("P-256");
  vi.mocked(promptHidden).mockResolvedValue("");
  await expect(inspect()).rejects.toThrow(/second password.*ECP_KEY_SECOND_PASSPHRASE/);
  vi.stubEnv("ECP_KEY_SECOND_PASSPHRASE", PASSPHRASE);
  expect(await inspect()).toContain("P-256");
});

test("a plain file needs no prompt", async () => {
  const output = await key(undefined, "inspect", "sec1-explicit-parameters.pem", "--json");
  expect(JSON.parse(output)).toMatchObject({ protection: "none", certificate: null });
  expect(promptHidden).not.toHaveBeenCalled();
});

test.each([
  ["passphrase_required", "", ["inspect", FILE]],
  ["wrong_passphrase", "wrong", ["inspect", FILE]],
  ["invalid_request", PASSPHRASE, ["sign", FILE, "not a nonce"]],
  ["invalid_request", PASSPHRASE, ["sign", FILE]],
])("it refuses with %s for %j and %j", async (code, passphrase, args) => {
  await expect(key(passphrase, ...args)).rejects.toMatchObject({ code });
});
