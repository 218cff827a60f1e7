import { expect, test } from "vitest";
import { openssl } from "@/lib/keys/fixtures/openssl";
import { sample } from "@/lib/keys/fixtures/samples";
import { readCertificate } from "@/lib/keys/read-certificate";
import { createRequest, type RequestedName } from "./create-request";

const [ann, authority] = [await sample(), await sample("RSA")];

test("OpenSSL issues a certificate for the key, with every name", async () => {
  const name = {
    commonName: " Jörn Lee ",
    email: "j@example.com",
    organization: "Acme",
    country: "de",
  };
  const request = await createRequest(ann.key, name);
  expect(`${openssl("req -in request -text", { request })}`).toContain("email:j@example.com");
  const files = { request, key: authority.plainPem, ca: authority.certificatePem };
  // This refuses a request whose signature does not verify.
  const issued = openssl("x509 -req -in request -CA ca -CAkey key -copy_extensions copy", files);
  expect(await readCertificate(issued)).toMatchObject({
    subject: "C=DE, O=Acme, CN=Jörn Lee, emailAddress=j@example.com",
    publicKey: ann.key.publicKey,
    allowsSigning: true,
  });
});

test.each(["a, O=b+C=d", "#0c03616e6e", '"x"\\', "𐐷"])(
  "%s stays one literal name",
  async (text) => {
    const request = await createRequest(ann.key, { commonName: text, organization: text });
    const subject = openssl("req -in request -noout -subject -nameopt sep_multiline,utf8", {
      request,
    });
    expect(`${subject}`.split(/\s*\n\s*/)).toEqual(["subject=", `O=${text}`, `CN=${text}`, ""]);
  },
);

test.each<Partial<RequestedName>>([
  { commonName: " " },
  { commonName: "a".repeat(65) },
  { commonName: "a\0b" },
  { organization: "a\nb" },
  { email: "ann" },
  { email: "jörn@example.com" },
  { country: "Spain" },
])("%j is refused", async (name) => {
  await expect(createRequest(ann.key, { commonName: "ann", ...name })).rejects.toMatchObject({
    code: "invalid_request",
  });
});
