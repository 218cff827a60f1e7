import { toPem } from "./formats/pem";
import { load } from "./formats/refusals";
import type { OpenedKey } from "./open-key-file";

/** A self-signed certificate (RFC 5280, 4.1) that binds the key to a username, for signing only. */
export async function createCertificate(
  key: OpenedKey,
  terms: { username: string; notBefore: Date; notAfter: Date },
): Promise<string> {
  const x509 = await load(import("./formats/x509-library"));
  // The library would read a bare string's quotes, backslashes and leading "#" as syntax.
  const name = new x509.Name([{ CN: [{ utf8String: terms.username }] }]);
  const { rawData } = await x509.X509CertificateGenerator.create(
    {
      subject: name,
      issuer: name,
      notBefore: terms.notBefore,
      notAfter: terms.notAfter,
      publicKey: key.publicKey.spki,
      signingKey: key.privateKey,
      extensions: [
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        new x509.BasicConstraintsExtension(false, undefined, true),
      ],
    },
    crypto,
  );
  return toPem("CERTIFICATE", new Uint8Array(rawData));
}
