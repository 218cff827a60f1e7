import { afterAll, describe, expect, test } from "vitest";
import * as write from "@/lib/keys/formats/der";
import {
  type CertificateOptions,
  createRoot,
  daysFromNow,
  removeAuthorities,
} from "@/test/support/openssl-ca";
import { expectRefusal, read, validate } from "./fixtures/samples";
import { decode } from "./der-reader";
import { readKeyType, readSignatureAlgorithm } from "./signature-algorithm";

afterAll(removeAuthorities);
const root = createRoot();
const issuing = root.intermediate();
const ann = issuing.issue();
const PSS = ["-sigopt", "rsa_padding_mode:pss"];
const INVALID = "invalid_certificate_path";
const UNTRUSTED = "untrusted_certificate";

describe("building", () => {
  test("a path runs from the leaf to a root, or to an issuing CA", async () => {
    expect(await validate([ann, issuing, root])).toEqual([ann, issuing, root].map(read));
    expect(await validate([ann, issuing])).toHaveLength(2);
  });

  test("a missing link, a look-alike CA and a self-signed certificate are untrusted", async () => {
    const lookAlike = createRoot();
    const forged = lookAlike.issue();
    for (const chain of [
      [ann, root],
      [forged, root],
      [forged, lookAlike, root],
      [lookAlike, root],
    ]) {
      await expectRefusal(validate(chain), UNTRUSTED, "no chain");
    }
  });

  test("an anchor is no leaf", async () => {
    const anchors = [read(issuing), read(root)];
    await expectRefusal(validate([root, root]), UNTRUSTED, "authority's own");
    await expectRefusal(validate([issuing], { anchors }), UNTRUSTED, "authority's own");
  });

  test("an expired, a cross-signed and a same-named issuer are passed over", async () => {
    const expired = root.intermediate({ key: issuing, notAfter: daysFromNow(-0.5) });
    const crossSigned = createRoot({ subject: "/CN=Other" }).intermediate({ key: issuing });
    const path = await validate([ann, expired, crossSigned, root.intermediate(), issuing, root]);
    expect(path[1]?.pem).toBe(issuing.certificatePem);
  });

  test("junk uses up the checks only after the intermediates before it", async () => {
    const lower = issuing.intermediate({ subject: "/CN=Lower" });
    const [leaf, decoy] = [lower.issue(), read(createRoot({ subject: "/CN=Lower" }))];
    const junk = Array.from({ length: 70 }, (_, index) => ({ ...decoy, pem: String(index) }));
    const own = [read(issuing), read(lower)];
    expect(await validate([leaf, root], { intermediates: [...own, ...junk] })).toHaveLength(4);
    const crowded = validate([leaf, root], { intermediates: [...junk, ...own] });
    await expectRefusal(crowded, UNTRUSTED, "64 signature checks");
  });

  test("a path has at most 10 certificates", async () => {
    const chain = [root];
    while (chain.length < 10)
      chain.unshift(chain[0]!.intermediate({ subject: `/CN=${chain.length}` }));
    expect(await validate([chain[1]!.issue(), ...chain.slice(1)])).toHaveLength(10);
    await expectRefusal(validate([chain[0]!.issue(), ...chain]), UNTRUSTED, "more than 10");
  });
});

describe("algorithms", () => {
  const rsa = createRoot({ key: "rsa:2048", args: ["-md", "sha1"] });

  test.each([
    ["RSA, under a root that signed itself with SHA-1", rsa, []],
    ["RSA-PSS", rsa, ["-md", "sha384", ...PSS]],
    ["P-384", createRoot({ key: "P-384" }), ["-md", "sha384"]],
    ["P-521", createRoot({ key: "P-521" }), ["-md", "sha512"]],
  ])("%s is accepted", async (_, ca, args) => {
    expect(await validate([ca.issue({ args }), ca])).toHaveLength(2);
  });

  test.each([
    ["SHA-1", root, ["-md", "sha1"]],
    ["SHA-1", rsa, ["-md", "sha1", ...PSS]],
    ["MD5", rsa, ["-md", "md5"]],
    ["unusual parameters", rsa, [...PSS, "-sigopt", "rsa_mgf1_md:sha512"]],
    ["1024 bits", createRoot({ key: "rsa:1024" }), []],
    ["secp256k1", createRoot({ key: "secp256k1" }), []],
  ])("%s is refused by name", async (name, ca, args) => {
    await expectRefusal(validate([ca.issue({ args }), ca]), UNTRUSTED, name);
  });

  test.each([
    ["1.3.14.3.2.29", "SHA-1"],
    ["1.3.14.3.2.27", "OID 1.3.14.3.2.27"],
  ])("a signature by %s is not taken for a cipher", (id, name) => {
    const algorithm = decode(write.sequence(write.oid(id), write.NULL));
    expect(() => readSignatureAlgorithm(algorithm)).toThrow(name);
  });

  const rsaKey = (bytes: number, exponent: number): Uint8Array =>
    write.sequence(write.integer(new Uint8Array(bytes).fill(0xff)), write.integer(exponent));

  test.each([
    ["8200 bits", "1.2.840.113549.1.1.1", rsaKey(1025, 65537)],
    ["1-bit exponent", "1.2.840.113549.1.1.1", rsaKey(256, 1)],
    ["33-bit exponent", "1.2.840.113549.1.1.1", rsaKey(256, 2 ** 32 + 1)],
    ["GOST", "1.2.643.7.1.1.1.1", write.NULL],
    ["DSTU", "1.2.804.2.1.1.1.1.3.1.1", write.NULL],
  ])("a key is refused for %s", (name, id, key) => {
    const spki = write.sequence(write.sequence(write.oid(id), write.NULL), write.bitString(key));
    expect(() => readKeyType(spki)).toThrow(name);
  });
});

describe("dates", () => {
  test("both ends belong to the window", async () => {
    const leaf = root.issue({ notBefore: daysFromNow(1), notAfter: daysFromNow(2) });
    const { notBefore, notAfter } = read(leaf);
    const at = (time: number): Promise<unknown> => validate([leaf, root], { now: new Date(time) });
    await at(+notBefore);
    await at(+notAfter);
    await expectRefusal(at(+notBefore - 1), "certificate_not_yet_valid", "Ann Lee");
    await at(+notAfter + 999);
    await expectRefusal(at(+notAfter + 1000), "certificate_expired", "Ann Lee");
    await expectRefusal(at(NaN), "certificate_expired", "could not be checked");
  });

  test("the anchor's count too", async () => {
    const old = createRoot({ notAfter: daysFromNow(-0.5) });
    await expectRefusal(validate([old.issue(), old]), "certificate_expired", "Test Root");
  });
});

describe("rules", () => {
  test.each<[string, CertificateOptions]>([
    ["digitalSignature", { extensions: { keyUsage: "nonRepudiation" } }],
    ["clientAuth", { extensions: { extendedKeyUsage: "serverAuth" } }],
    ["1.2.3.4", { extensions: { "1.2.3.4": "critical,ASN1:NULL" } }],
    ["1024 bits", { key: "rsa:1024" }],
  ])("a leaf is refused for %s", async (words, options) => {
    await expectRefusal(validate([root.issue(options), root]), INVALID, words);
  });

  test.each<[string, CertificateOptions["extensions"]]>([
    ["not a CA", { basicConstraints: null }],
    ["not a CA", { basicConstraints: "CA:false" }],
    ["keyCertSign", { keyUsage: "cRLSign" }],
    ["path length of 0", { basicConstraints: "CA:true,pathlen:0" }],
    ["clientAuth", { extendedKeyUsage: "emailProtection" }],
    ["1.2.3.4", { "1.2.3.4": "critical,ASN1:NULL" }],
  ])("an issuer is refused for %s, also as the anchor", async (words, extensions) => {
    const upper = root.intermediate({ subject: "/CN=Upper", extensions });
    const lower = upper.intermediate();
    const leaf = lower.issue();
    await expectRefusal(validate([leaf, lower, upper, root]), INVALID, words);
    await expectRefusal(validate([leaf, lower, upper]), INVALID, words);
  });

  test.each<CertificateOptions["extensions"]>([
    { keyUsage: null, extendedKeyUsage: null },
    { extendedKeyUsage: "msSmartcardLogin" },
    { extendedKeyUsage: "critical,clientAuth,emailProtection" },
    { certificatePolicies: "critical,1.2.804.2.1.1.1.2.2", qcStatements: "critical,DER:3000" },
    { "1.2.3.4": "ASN1:NULL" },
    { authorityInfoAccess: "DER:0500" },
  ])(
    "a leaf with %j is accepted under a CA with a critical extended key usage",
    async (extensions) => {
      const ca = root.intermediate({
        extensions: { extendedKeyUsage: "critical,OCSPSigning,clientAuth" },
      });
      expect(await validate([ca.issue({ extensions }), ca, root])).toHaveLength(3);
    },
  );
});
