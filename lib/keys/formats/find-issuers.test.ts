// What a page sends, judged by what the server then reads.
import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_BODY_BYTES } from "../../protocol/limits";
import { type Bytes, utf8 } from "../bytes";
import { extractChain } from "../extract-certificate";
import { join, sample } from "../fixtures/samples";
import { MAX_CERTIFICATE_BYTES, MAX_ISSUERS } from "../limits";
import { openKeyFile } from "../open-key-file";
import { readCertificate } from "../read-certificate";
import * as der from "./der";
import { OID } from "./oids";
import { toPem } from "./pem";

const [ann, other] = [await sample(), await sample()];

/** `padding` stands in for the signature, which nothing here checks. */
function build(subject: string | Bytes, issuer: string, { key } = other, padding = 8): string {
  const name = (text: string): Bytes =>
    der.sequence(der.set(der.sequence(der.oid(OID.commonName), der.element(0x0c, utf8(text)))));
  const time = der.element(0x17, utf8("300101000000Z"));
  const algorithm = der.sequence(der.oid(OID.ecdsaWithSha256));
  const body = der.sequence(
    ...[der.integer(1), algorithm, name(issuer), der.sequence(time, time)],
    ...[typeof subject === "string" ? name(subject) : subject, key.publicKey.spki],
  );
  return toPem(
    "CERTIFICATE",
    der.sequence(body, algorithm, der.bitString(new Uint8Array(padding))),
  );
}

const send = (...parts: string[]): Promise<string> => extractChain(join(...parts), ann.key, "");
const [leaf, middle, root] = [
  build("ann", "Middle CA", ann),
  build("middle  ca", "Root"),
  build("Root", "Root"),
];

test("the leaf is followed by its issuers, and by nothing else in the file", async () => {
  const damaged = build(der.sequence(der.NULL), "Root");
  const rest = [ann.plainPem, build("bob", "Middle CA"), build("Other", "Other"), damaged, root];
  expect(await send(root, ...rest, leaf, middle)).toBe(leaf + middle + root);
});

test("issuers also come from the key file", async () => {
  const key = await openKeyFile(join(ann.plainPem, root, other.certificatePem), "");
  expect(await extractChain(join(middle, leaf), key, "")).toBe(leaf + middle + root);
});

test("issuers are bounded in number, and in size to fit a request", async () => {
  const ladder = (padding: number): string[] =>
    Array.from({ length: 20 }, (_, step) => build(`${step}`, `${step + 1}`, other, padding));
  const largest = build("ann", "0", ann, MAX_CERTIFICATE_BYTES - 300);
  expect((await readCertificate(await send(largest, ...ladder(8)))).issuers).toHaveLength(
    MAX_ISSUERS,
  );
  const body = JSON.stringify(await send(largest, ...ladder(5900)));
  expect(body.length).toBeLessThan(MAX_BODY_BYTES - 6 * 1024);
});

test("whatever loops and repeats the names make, the server finds the same leaf", async () => {
  const name = fc.constantFrom("ann", "ANN", "a", "b", "c");
  const links = fc.array(fc.tuple(name, name), { maxLength: 12 });
  const property = fc.asyncProperty(name, links, async (issuer, pairs) => {
    const own = build("ann", issuer, ann);
    const sent = await send(...pairs.map((pair) => build(...pair)), own);
    expect((await readCertificate(sent)).pem).toBe(own);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
