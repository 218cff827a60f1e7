import { afterAll, test } from "vitest";
import { toHex, utf8 } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import { toPem } from "@/lib/keys/formats/pem";
import { createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { derOf, expectRefusal, resign, validate } from "./fixtures/samples";

afterAll(removeAuthorities);
const BREAKS = "breaks the name constraints";
const UPN = "otherName:msUPN;UTF8";

/** A name that starts with a slash is the subject. */
function check(nameConstraints: string, name: string): Promise<unknown> {
  const root = createRoot({ extensions: { nameConstraints }, sections: "[acme]\nO=Acme" });
  const options = name.startsWith("/")
    ? { subject: name }
    : { extensions: { subjectAltName: name } };
  return validate([root.issue(options), root]);
}

test.each([
  ["dirName:acme", "/O= ACME/CN=Ann", "/O=Acme Two/CN=Ann"],
  ["email:acme.test", "email:ann@ACME.test", "email:ann@mail.acme.test"],
  ["email:.acme.test", "email:ann@mail.acme.test", "email:ann@acme.test"],
  ["email:ann@acme.test", "email:Ann@acme.test", "email:joann@acme.test"],
  ["email:acme.test", "/emailAddress=ann@acme.test", "/emailAddress=ann@other.test"],
  [
    "email:acme.test",
    "otherName:1.3.6.1.5.5.7.8.9;UTF8:a@acme.test",
    "otherName:1.3.6.1.5.5.7.8.9;UTF8:a@b.test",
  ],
  ["DNS:acme.test", "DNS:www.acme.test", "DNS:notacme.test"],
  ["URI:.acme.test", "URI:https://a.acme.test:8/x", "URI:https://a.acme.test@other.test/"],
  ["IP:10.0.0.0/255.0.0.0", "IP:10.1.2.3", "IP:11.1.2.3"],
])("%s covers %s and not %s", async (base, inside, outside) => {
  await check(`permitted;${base}`, inside);
  await check(`excluded;${base}`, outside);
  await expectRefusal(check(`permitted;${base}`, outside), "invalid_certificate_path", BREAKS);
  await expectRefusal(check(`excluded;${base}`, inside), "invalid_certificate_path", BREAKS);
});

test("a constraint binds only its own form", async () => {
  await check(`permitted;DNS:acme.test,permitted;${UPN}:@acme.test`, "email:ann@other.test");
});

test.each([
  [`permitted;${UPN}:@acme.test`, `${UPN}:ann@acme.test`, "otherName 1.3.6.1.4.1.311.20.2.3"],
  ["excluded;DNS:acme.test", "DNS:acme.test.", "malformed"],
  ["excluded;email:acme.test", "email:ann@acme.test@other.test", "malformed"],
  ["excluded;URI:acme.test", "URI:urn:acme", "malformed"],
  ["excluded;DNS:*.acme.test", "DNS:www.acme.test", "malformed"],
  ["excluded;DNS:acme.test.", "DNS:acme.test", "malformed"],
  ["excluded;URI:https://acme.test", "URI:https://acme.test/", "malformed"],
  ["excluded;email:*@acme.test@", "email:ann@acme.test", "malformed"],
  ["DER:3002a000", "DNS:acme.test", "damaged"],
  ["DER:300aa0083006820161810101", "DNS:a", "minimum or maximum"],
])("%s cannot be checked for %s", async (constraint, name, words) => {
  await expectRefusal(check(constraint, name), "invalid_certificate_path", words);
});

const wide = (text: string, width: number) =>
  [...text].flatMap((letter) => [...Array(width - 1).fill(0), letter.charCodeAt(0)]);
const ACME = {
  UTF8String: write.element(0x0c, utf8("Acme")),
  "UTF8String with a soft hyphen": write.element(0x0c, utf8("Ac\u00adme")),
  TeletexString: write.element(0x14, utf8("ACME")),
  GeneralString: write.element(0x1b, utf8("Acme")),
  BMPString: write.element(0x1e, wide("acme", 2)),
  UniversalString: write.element(0x1c, wide("Acme", 4)),
};

/** A leaf and a constraint, each with this value for its organization. */
function checkOrganization(kind: "permitted" | "excluded", base: Uint8Array, value: Uint8Array) {
  const name = (it: Uint8Array) =>
    write.sequence(write.set(write.sequence(write.oid("2.5.4.10"), it)));
  const subtree = write.sequence(write.explicit(4, name(base)));
  const constraint = write.sequence(write.explicit(kind === "permitted" ? 0 : 1, subtree));
  const root = createRoot({ extensions: { nameConstraints: `DER:${toHex(constraint)}` } });
  const leaf = root.issue();
  const edited = resign(derOf(leaf), root, (fields) => fields.with(5, name(value)));
  return validate([{ ...leaf, certificatePem: toPem("CERTIFICATE", edited) }, root]);
}

test.each(Object.entries(ACME))("a name in a %s is the same name", async (_, value) => {
  await checkOrganization("permitted", ACME.UTF8String, value);
  for (const pair of [[ACME.UTF8String, value] as const, [value, ACME.UTF8String] as const]) {
    await expectRefusal(checkOrganization("excluded", ...pair), "invalid_certificate_path", BREAKS);
  }
});

test("a name or a constraint that is no text cannot be checked", async () => {
  const octets = write.octetString(utf8("Acme"));
  for (const pair of [[ACME.UTF8String, octets] as const, [octets, ACME.UTF8String] as const]) {
    const checked = checkOrganization("excluded", ...pair);
    await expectRefusal(checked, "invalid_certificate_path", "malformed");
  }
});
