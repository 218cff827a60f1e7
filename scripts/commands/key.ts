import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { MAX_KEY_FILE_BYTES } from "@/lib/keys/limits";
import { type OpenedKey, openKeyFile } from "@/lib/keys/open-key-file";
import { describeKey, modulusBits } from "@/lib/keys/public-key";
import { readCertificate } from "@/lib/keys/read-certificate";
import { signChallenge } from "@/lib/keys/signature";
import { ECPAuthError } from "@/lib/protocol/errors";
import { promptHidden } from "./hidden-prompt";

const USAGE = "Usage: key inspect FILE [--json], or key sign FILE NONCE";

const QUESTIONS = {
  passphrase_required: {
    prompt: "Passphrase: ",
    refusal:
      "This key file is encrypted. Type its passphrase at a terminal, or set ECP_KEY_PASSPHRASE.",
  },
  second_passphrase_required: {
    prompt: "Second password, of the key inside: ",
    refusal:
      "The key in this file has a second password. Type it at a terminal, or set ECP_KEY_SECOND_PASSPHRASE.",
  },
};

export async function run(args: string[]): Promise<void> {
  const options = { json: { type: "boolean", default: false } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [verb, file, nonce, ...extra] = positionals;
  if (verb === "inspect" && file && nonce === undefined)
    return inspect(await open(file), values.json);
  if (verb === "sign" && file && nonce && extra.length === 0) {
    return console.log(await signChallenge((await open(file)).privateKey, nonce));
  }
  throw new ECPAuthError("invalid_request", USAGE);
}

async function open(name: string): Promise<OpenedKey> {
  // Stops one byte past the limit, which is enough for `openKeyFile` to refuse the file.
  const file = await buffer(createReadStream(name, { end: MAX_KEY_FILE_BYTES }));
  let { ECP_KEY_PASSPHRASE: passphrase, ECP_KEY_SECOND_PASSPHRASE: second } = process.env;
  for (;;) {
    try {
      return await openKeyFile(file, passphrase ?? "", second);
    } catch (error) {
      const code = error instanceof ECPAuthError && error.code;
      if (code === "passphrase_required") passphrase = await ask(code, passphrase);
      else if (code === "second_passphrase_required") second = await ask(code, second);
      else throw error;
    }
  }
}

/** Asks once, and not at all if the environment gave an empty value. */
async function ask(code: keyof typeof QUESTIONS, given: string | undefined): Promise<string> {
  const { prompt, refusal } = QUESTIONS[code];
  const typed = given === undefined ? await promptHidden(prompt) : null;
  if (typed === null) throw new ECPAuthError(code, refusal);
  return typed;
}

async function inspect(key: OpenedKey, asJson: boolean): Promise<void> {
  // A key is still worth describing when its certificate is damaged.
  const certificate = await readCertificate(key.certificatePem ?? "").catch(() => null);
  const details = certificate && {
    common_name: certificate.commonName,
    other_names: certificate.otherNames,
    subject: certificate.subject,
    issuer: certificate.issuer,
    serial_number: certificate.serialNumber,
    not_before: certificate.notBefore.toISOString(),
    not_after: certificate.notAfter.toISOString(),
    allows_signing: certificate.allowsSigning,
  };
  const { curve, fingerprint } = key.publicKey;
  const report = {
    algorithm: curve ? "ECDSA" : "RSA",
    curve,
    modulus_bits: modulusBits(key.publicKey),
    spki_sha256: fingerprint,
    protection: key.protection,
  };
  if (asJson) return console.log(JSON.stringify({ ...report, certificate: details }, null, 2));

  const lines = [
    `Algorithm:    ${describeKey(key.publicKey)}`,
    curve && `Curve:        ${curve}`,
    `SPKI SHA-256: ${fingerprint}`,
    `Protection:   ${key.protection}`,
    `Certificate:  ${details ? details.subject || "no subject" : "none"}`,
    details && `Issuer:       ${details.issuer} (not verified)`,
    details && `Valid:        ${details.not_before} to ${details.not_after}`,
  ];
  console.log(lines.filter(Boolean).join("\n"));
}
