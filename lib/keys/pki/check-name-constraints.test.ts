import { afterAll, test } from "vitest";
import { createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { expectRefusal, validate } from "./fixtures/samples";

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
  ["DER:300aa0083006820161810101", "DNS:a", "minimum or maximum"],
])("%s cannot be checked for %s", async (constraint, name, words) => {
  await expectRefusal(check(constraint, name), "invalid_certificate_path", words);
});
