// A changed file is refused with an ECPAuthError, or else the change was outside what is signed.
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { type Bytes, concat, toHex } from "@/lib/keys/bytes";
import { ECPAuthError } from "@/lib/protocol/errors";
import { createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { derOf, partsOf, read, resign } from "./fixtures/samples";
import { createOcspRequest, readOcspAnswer } from "./ocsp";
import { readPathCertificates } from "./path-certificate";
import { readIdentity } from "./read-identity";
import { readRevocationList } from "./revocation-list";
import { describeLinks } from "./scopes";
import { findValidPaths } from "./validate-path";

afterAll(removeAuthorities);
const root = createRoot({ extensions: { nameConstraints: "permitted;email:acme.test" } });
const ann = root.issue({
  extensions: {
    subjectAltName: "email:ann@acme.test,otherName:msUPN;UTF8:ann@corp",
    certificatePolicies: "1.2.3.4",
    crlDistributionPoints: "URI:http://ca.test/1",
  },
});
root.revoke(ann);
const anchors = [read(root)];
const link = (await describeLinks([read(ann), read(root)]))[0]!;
const { body, nonce } = createOcspRequest(link);
const answer = root.answer(body, { signer: root.responder() });
const list = root.list().der;
const now = new Date();

async function useCertificate(file: Uint8Array): Promise<unknown> {
  const leaf = readPathCertificates(file)[0]!;
  const [path = []] = await findValidPaths({ leaf, anchors, intermediates: [], now });
  return [toHex(leaf.signed.data.bytes), readIdentity(leaf, "upn"), await describeLinks(path)];
}

async function useList(file: Uint8Array): Promise<unknown> {
  const { entries, ...header } = await readRevocationList(file, anchors, now);
  return [header, [...entries()]];
}

function mutationsOf(original: Uint8Array): fc.Arbitrary<Bytes> {
  const place = fc.noBias(fc.nat(original.length - 1));
  const removed = fc.constantFrom(1, 1, 1, 0, 9);
  const inserted = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 1 }),
    fc.uint8Array({ maxLength: 2 }),
  );
  const spliced = fc
    .tuple(place, removed, inserted)
    .map(([at, count, bytes]) =>
      concat([original.subarray(0, at), bytes, original.subarray(at + count)]),
    );
  // The lowest bit turns a digit into another, so the file stays well formed.
  const flipped = place.map((at) => new Uint8Array(original).with(at, original[at]! ^ 1));
  return fc.oneof(spliced, flipped);
}

function expectOurs(error: unknown): void {
  expect(error).toBeInstanceOf(ECPAuthError);
}

test.each([
  ["certificate", derOf(ann), useCertificate],
  ["list", list, useList],
  ["OCSP answer", answer, (file: Uint8Array) => readOcspAnswer(file, link, nonce, now)],
])("a changed %s never says anything else", async (_, original, use) => {
  const truth = await use(original);
  const property = fc.asyncProperty(mutationsOf(original), (file) =>
    use(file).then((said) => void expect(said).toEqual(truth), expectOurs),
  );
  await fc.assert(property, { seed: 5280, numRuns: 600 });
});

test.each([
  ["certificate", derOf(ann), useCertificate],
  ["list", list, useList],
])("a malformed %s that the CA did sign gives no other error", async (_, original, use) => {
  const fields = concat(partsOf(partsOf(original)[0]!));
  const property = fc.asyncProperty(mutationsOf(fields), async (changed) => {
    await use(resign(original, root, () => [changed])).catch(expectOurs);
  });
  await fc.assert(property, { seed: 5280, numRuns: 600 });
});
