// OpenSSL writes each file here, and runs the command that a refusal suggests.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import type { ECPAuthError } from "../../protocol/errors";
import { SALT, sample } from "../fixtures/samples";
import { openKeyFile } from "../open-key-file";
import * as der from "./der";

const ann = await sample();
const cwd = mkdtempSync(path.join(tmpdir(), "ecp-schemes-"));
writeFileSync(path.join(cwd, "plain.pem"), ann.plainPem + ann.certificatePem);
afterAll(() => rmSync(cwd, { recursive: true }));

/** Gives the file that the command's last word names. */
function openssl(command: string): Buffer {
  const [verb = "", ...args] = command.split(" ");
  const passphrases = ["-passin", "pass:first", "-passout", "pass:first"];
  execFileSync("openssl", [verb, ...passphrases, ...args], { cwd, stdio: "pipe" });
  return readFileSync(path.join(cwd, args.at(-1)!));
}

const write = (how: string): Buffer =>
  openssl(`${how} -provider legacy -provider default -in plain.pem -out FILE`);

test.each([
  "pkcs8 -topk8 -v1 PBE-MD5-DES",
  "pkcs8 -topk8 -v1 PBE-MD5-RC2-64",
  "pkcs8 -topk8 -v1 PBE-SHA1-DES",
  "pkcs8 -topk8 -v1 PBE-SHA1-RC2-64",
  "pkcs8 -topk8 -v2 des-cbc",
  "ec -des-cbc",
  "pkcs12 -export -keypbe PBE-MD5-DES -certpbe PBE-SHA1-RC2-64",
])("the file of `openssl %s` opens, and is weak", async (how) => {
  expect(await openKeyFile(write(how), "first")).toMatchObject({
    publicKey: ann.key.publicKey,
    protection: "weak",
  });
});

test.each([
  "pkcs8 -topk8 -v1 PBE-SHA1-RC4-128 -outform DER",
  "pkcs8 -topk8 -v2 camellia-256-cbc",
  "pkcs8 -topk8 -v2 aes-256-ofb",
  "pkcs8 -topk8 -v2 rc2-cbc",
  "ec -bf-cbc",
  "pkcs12 -export -keypbe PBE-SHA1-RC4-128",
  "pkcs12 -export -macalg sha3-256",
])("the file of `openssl %s` opens after the command in its refusal", async (how) => {
  const { message } = (await openKeyFile(write(how), "first").catch(
    (error) => error,
  )) as ECPAuthError;
  const commands = message.match(/(?<=openssl ).+?converted\.pem/g) ?? [];
  const converted = openssl(commands[how.startsWith("pkcs12") ? 1 : 0]!);
  expect((await openKeyFile(converted, "first")).publicKey).toEqual(ann.key.publicKey);
});

test.each([
  ["MD2", "1.2.840.113549.1.5.1"],
  ["AES-256-CCM", "2.16.840.1.101.3.4.1.47"],
  ["OID 1.2.3", "1.2.3"],
])("no command is suggested for %s, which OpenSSL cannot read", async (name, id) => {
  const file = der.sequence(der.sequence(der.oid(id)), der.octetString(SALT));
  await expect(openKeyFile(file, "")).rejects.toThrow(new RegExp(`${name}.*Export the key again`));
});
