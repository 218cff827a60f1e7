// Specimens of real authorities: each path, OCSP answer, identifier and key file gives its result.
// Usage: tsx .ci/national.ts FOLDER
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { readOcspAnswer } from "@/features/authorities/pki/ocsp";
import { readPathCertificates } from "@/features/authorities/pki/path-certificate";
import { readPerson } from "@/features/authorities/pki/read-identity";
import { describeLinks } from "@/features/authorities/pki/scopes";
import { verifyCertificateOffline } from "@/features/authorities/pki/verify-offline";
import { openKeyFile } from "@/lib/keys/open-key-file";
import type { ECPAuthError } from "@/lib/protocol/errors";

const [folder = ""] = process.argv.slice(2);
const read = (name: string): Buffer => readFileSync(path.join(folder, name));
const certificate = (name: string) => readPathCertificates(read(name))[0]!;
const { paths, answers, identities, keys } = JSON.parse(read("manifest.json").toString());
const codeOf = ({ code }: ECPAuthError): string => code;

for (const { certificate: name, trust, crl, at, expected } of paths) {
  const question = { leaf: certificate(name), anchors: [certificate(trust)], intermediates: [] };
  const lists = crl ? [read(crl)] : [];
  const verifying = verifyCertificateOffline({ ...question, lists, now: new Date(at) });
  assert.equal(await verifying.then(() => "valid", codeOf), expected, name);
}

for (const { certificate: name, identity, id } of [...paths, ...identities]) {
  assert.equal(readPerson(certificate(name), identity).id, id, name);
}

for (const { answer, certificate: name, issuer, at, nonce, expected } of answers) {
  const [link] = await describeLinks([certificate(name), certificate(issuer)]);
  const reading = readOcspAnswer(read(answer), link!, Buffer.from(nonce, "hex"), new Date(at));
  assert.equal((await reading).status, expected, answer);
}

for (const { file, passphrase, expected, spki_sha256 } of keys) {
  const opening = openKeyFile(read(file), passphrase);
  const result = await opening.then((key) => key.publicKey.fingerprint, codeOf);
  assert.equal(result, expected === "opens" ? spki_sha256 : expected, file);
}

const counts = Object.entries({ paths, answers, identities, keys });
assert(counts.every(([, entries]) => entries.length > 0));
console.log(`As expected: ${counts.map(([kind, { length }]) => `${length} ${kind}`).join(", ")}.`);
