import { afterAll, expect, test } from "vitest";
import { toHex, utf8 } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import { type CertificateOptions, createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { derOf, expectRefusal, read, resign } from "./fixtures/samples";
import { readPathCertificates } from "./path-certificate";
import { type Identity, isIdentityField, readIdentity } from "./read-identity";

afterAll(removeAuthorities);
const root = createRoot();
const SID = "1.3.6.1.4.1.311.25.2";

const identity = (field: string, options: CertificateOptions): Identity =>
  readIdentity(read(root.issue(options)), field);
const altName = (subjectAltName: string): CertificateOptions => ({
  extensions: { subjectAltName },
});
const extension = (id: string, value: Uint8Array): CertificateOptions => ({
  extensions: { [id]: `DER:${toHex(value)}` },
});
const sid = write.element(
  0xa0,
  write.oid(`${SID}.1`),
  write.explicit(0, write.octetString(utf8("S-1-5-21-7"))),
);
const attribute = write.sequence(
  write.oid("1.2.804.9"),
  write.set(write.element(0x13, utf8("123"))),
);

test.each<[string, CertificateOptions, string]>([
  ["serialNumber", { subject: "/CN=Ann/serialNumber=PNOEE-1" }, "PNOEE-1"],
  [
    "email",
    { subject: "/emailAddress=c@x.test", ...altName("email:A@X.test,email:b@x.test") },
    "a@x.test",
  ],
  ["email", { subject: "/emailAddress=C@x.test" }, "c@x.test"],
  ["upn", altName("otherName:msUPN;UTF8:Ann@Corp"), "ann@corp"],
  ["subject", { subject: "/O=Acme/CN=Ann" }, "O=Acme, CN=Ann"],
  ["2.5.4.45", { subject: "/CN=Ann/x500UniqueIdentifier=AAA010101AAA" }, "AAA010101AAA"],
  [
    "2.16.76.1.3.1",
    altName("otherName:2.16.76.1.3.1;OCT:0101199012345678901"),
    "0101199012345678901",
  ],
  ["1.2.3.4", extension("1.2.3.4", write.octetString(Uint8Array.of(0xd4, 0xe7))), "#0402d4e7"],
  ["1.2.3.4", extension("1.2.3.4", write.element(0x0c, utf8("#0402d4e7"))), "\\#0402d4e7"],
  ["1.2.804.9", extension("2.5.29.9", write.sequence(attribute)), "123"],
  [SID, extension(SID, write.sequence(sid)), "S-1-5-21-7"],
])("%s is read (%#)", (field, options, id) => {
  expect(isIdentityField(field)).toBe(true);
  expect(identity(field, options).id).toBe(id);
});

test.each(["", "CN", "constructor", "1", "1.02", "1.2."])("%j is no field", (field) => {
  expect(isIdentityField(field)).toBe(false);
});

test("the name is the CN, else the given name and surname, else the identifier", () => {
  const of = (subject: string): Identity =>
    identity("serialNumber", { subject: `/serialNumber=1${subject}` });
  expect(of("/GN=A/CN=Ann\u202e/emailAddress=A@x.test")).toEqual({
    id: "1",
    name: "Ann\ufffd",
    email: "a@x.test",
  });
  expect(of("/SN=Lee/GN=Ann")).toEqual({ id: "1", name: "Ann Lee", email: null });
  expect(of("").name).toBe("1");
});

test("different subjects have different identifiers", () => {
  const subjects = [
    "/O=a/CN=b",
    "/O=a, CN=b",
    "/CN=b/O=a",
    "/O=a+CN=b",
    "/CN=b\\+O=a",
    "/O=A/CN=b",
    "/O=a /CN=b",
  ];
  expect(new Set(subjects.map((subject) => identity("subject", { subject }).id)).size).toBe(
    subjects.length,
  );
});

function subjectId(tag: number, value: ArrayLike<number>): string {
  const name = write.sequence(
    write.set(write.sequence(write.oid("2.5.4.3"), write.element(tag, value))),
  );
  const [leaf] = readPathCertificates(resign(derOf(root), root, (fields) => fields.with(5, name)));
  return readIdentity(leaf!, "subject").id;
}

test("a subject survives a change of string type, and a malformed string is not repaired", async () => {
  expect([subjectId(0x13, [65]), subjectId(0x0c, [65]), subjectId(0x1e, [0, 65])]).toEqual(
    Array(3).fill("CN=A"),
  );
  expect(subjectId(0x0c, utf8("\ufeffA"))).not.toBe("CN=A");
  await expectRefusal(() => subjectId(0x0c, [0xff]), "invalid_certificate", "damaged");
});

test("only ASCII is lower-cased", () => {
  const upn = write.element(
    0xa0,
    write.oid("1.3.6.1.4.1.311.20.2.3"),
    write.explicit(0, write.element(0x0c, utf8("\u212aIM"))),
  );
  expect(identity("upn", extension("subjectAltName", write.sequence(upn))).id).toBe("\u212aim");
});

test.each<[string, string, CertificateOptions]>([
  ["serialNumber", "is missing", {}],
  ["email", "is missing", {}],
  [SID, "is missing", altName(`otherName:${SID};UTF8:S-1-5-21-7`)],
  ["1.2.3.4", "is missing or empty", extension("1.2.3.4", write.octetString(utf8("")))],
  ["serialNumber", "has several", { subject: "/serialNumber=1/serialNumber=2" }],
  ["upn", "has several", altName("otherName:msUPN;UTF8:a@x,otherName:msUPN;UTF8:b@x")],
  [
    "upn",
    "has a control character or over 512",
    altName(`otherName:msUPN;UTF8:${"a".repeat(513)}`),
  ],
  ["1.2.3.4", "has a control character", extension("1.2.3.4", write.element(0x0c, utf8("a\0b")))],
])("it is refused if %s %s", async (field, words, options) => {
  await expectRefusal(
    () => identity(field, options),
    "invalid_certificate_path",
    `${field} field ${words}`,
  );
});
