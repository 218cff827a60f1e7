// Names and times as issuers write them.
import { expect, test } from "vitest";
import { type Bytes, fromBinaryString, toBinaryString, utf8 } from "../bytes";
import { sample, WINDOW } from "../fixtures/samples";
import { readCertificate } from "../read-certificate";
import { checkCertificate } from "../check-certificate";
import * as der from "./der";
import { OID } from "./oids";
import { toPem } from "./pem";

const { key } = await sample();
const [UTF8, TELETEX, UTC_TIME, GENERALIZED_TIME] = [0x0c, 0x14, 0x17, 0x18];

const attribute = (id: string, value: Bytes, tag = UTF8): Bytes =>
  der.set(der.sequence(der.oid(id), der.element(tag, value)));
const cn = (text: string): Bytes => attribute(OID.commonName, utf8(text));
const teletex = (bytes: Bytes): Bytes => attribute(OID.commonName, bytes, TELETEX);
const twice = (text: string): Bytes => cn(toBinaryString(utf8(text)));
const email = (text: string): Bytes => der.element(0x81, utf8(text));
const otherName = (id: string, text: string): Bytes =>
  der.element(0xa0, der.oid(id), der.explicit(0, der.element(UTF8, utf8(text))));

function build(
  subject: Bytes[],
  altNames: Bytes[] = [],
  end = der.element(UTC_TIME, utf8("310101000000Z")),
): string {
  const algorithm = der.sequence(der.oid(OID.ecdsaWithSha256));
  const extension = der.sequence(
    der.oid(OID.subjectAltName),
    der.octetString(der.sequence(...altNames)),
  );
  const body = der.sequence(
    ...[der.explicit(0, der.integer(2)), der.integer(1), algorithm, der.sequence(cn("issuer"))],
    der.sequence(der.element(UTC_TIME, utf8("300101000000Z")), end),
    ...[der.sequence(...subject), key.publicKey.spki, der.explicit(3, der.sequence(extension))],
  );
  return toPem("CERTIFICATE", der.sequence(body, algorithm, der.bitString(new Uint8Array(8))));
}

async function check(username: string, pem: string): Promise<void> {
  checkCertificate(await readCertificate(pem), { username, now: WINDOW.notBefore });
}

test.each<[string, string, Bytes[], Bytes[]?]>([
  ["the first of two CNs", "ann", [cn("ann"), cn("Users")]],
  [
    "emailAddress",
    "ann@example.com",
    [cn("Ann Lee"), attribute(OID.emailAddress, utf8("Ann@Example.com"))],
  ],
  [
    "subjectAltName alone",
    "ann@example.com",
    [],
    [email("a@example.com"), email("ann@example.com")],
  ],
  ["a UTF-8 mailbox", "jörn@example.com", [], [otherName(OID.smtpUtf8Mailbox, "jörn@example.com")]],
  ["a CN beside a malformed subjectAltName", "ann", [cn("ann")], [Uint8Array.of(0x81, 9)]],
  ["UTF-8 in a TeletexString", "Олександр", [teletex(utf8("Олександр"))]],
  ["Latin-1 in a TeletexString", "jörn", [teletex(fromBinaryString("jörn"))]],
  ["UTF-8 encoded twice", "用户", [twice("用户")]],
  ["a name that only looks encoded twice", "Ão", [cn("Ãº")]],
  ["a VisibleString", "ann", [attribute(OID.commonName, utf8("ann"), 0x1a)]],
  [
    "an address beside a malformed one",
    "a@example.com",
    [],
    [der.element(0x87, [1]), der.element(0xa5), email("a@example.com")],
  ],
  ["an apostrophe", "o'dunne", [cn("O’Dunne")]],
  ["a non-joiner", "علی\u200cرضا", [cn("علی\u200cرضا")]],
  ["a joiner", "ශ්\u200dරී", [cn("ශ්\u200dරී")]],
])("%s names the holder", async (_, username, subject, altNames) => {
  await expect(check(username, build(subject, altNames))).resolves.toBeUndefined();
});

test.each<[string, string, Bytes[], Bytes[]?]>([
  ["the issuer", "issuer", []],
  ["an organisation", "ann", [attribute("2.5.4.10", utf8("ann"))]],
  ["a part of an address", "ann", [], [email("ann@example.com")]],
  ["a DNS name", "ann", [], [der.element(0x82, utf8("ann"))]],
  ["another kind of otherName", "ann", [], [otherName("1.2.3", "ann")]],
  ["an address cut by a NUL", "ann@example.com", [], [email("ann@example.com\0.test")]],
  ["overlong UTF-8", "ann", [teletex(fromBinaryString("\xc1\xa1nn"))]],
  ["the low bytes of other letters", "ann", [cn("šŮŮ")]],
  ["a name with a stray joiner", "ann", [cn("a\u200dnn")]],
])("%s does not", async (_, username, subject, altNames) => {
  await expect(check(username, build(subject, altNames))).rejects.toMatchObject({
    code: "invalid_certificate",
  });
});

test("a repaired name is shown repaired", async () => {
  expect(await readCertificate(build([twice("jörn")]))).toMatchObject({
    commonName: "jörn",
    otherNames: [],
    subject: "CN=jörn",
  });
});

test.each([
  [UTC_TIME, "370101000000+0530", "2036-12-31T18:30:00.000Z"],
  [UTC_TIME, "3701010000Z", "2037-01-01T00:00:00.000Z"],
  [UTC_TIME, "9912312359-0100", "2000-01-01T00:59:00.000Z"],
  [GENERALIZED_TIME, "205001020304Z", "2050-01-02T03:04:00.000Z"],
  [GENERALIZED_TIME, "20500102030405.678901Z", "2050-01-02T03:04:05.000Z"],
  [GENERALIZED_TIME, "20500102030405.5-0800", "2050-01-02T11:04:05.000Z"],
  [GENERALIZED_TIME, "99991231235959Z", "9999-12-31T23:59:59.000Z"],
  [GENERALIZED_TIME, "99991231235959-0100", "invalid_certificate"],
  [GENERALIZED_TIME, "20500102030405", "invalid_certificate"],
  [GENERALIZED_TIME, "20500231030405+0000", "invalid_certificate"],
  [GENERALIZED_TIME, "20500102030405+0099", "invalid_certificate"],
])("the time of type %i, %s, gives %s", async (tag, written, expected) => {
  const read = await readCertificate(build([], [], der.element(tag, utf8(written)))).then(
    ({ notAfter }) => notAfter.toJSON(),
    ({ code }) => code,
  );
  expect(read).toBe(expected);
});
