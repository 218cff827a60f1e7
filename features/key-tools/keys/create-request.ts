import { toPem } from "@/lib/keys/formats/pem";
import * as x509 from "@/lib/keys/formats/x509-library";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase, type Phrase } from "@/lib/protocol/phrase";

/** An empty value is left out. */
export interface RequestedName {
  commonName: string;
  email?: string;
  organization?: string;
  country?: string;
}

/** The lengths are those of RFC 5280, A.1, and an address is an IA5String. */
const TEXT = /^[^\p{Cc}\p{Surrogate}]{1,64}$/u;
const RULES: Record<keyof RequestedName, [RegExp, Phrase]> = {
  commonName: [TEXT, phrase("keyTools.nameRule")],
  email: [/^(?=.{3,255}$)[!-?A-~]+@[!-?A-~]+$/, phrase("keyTools.emailRule")],
  organization: [TEXT, phrase("keyTools.organizationRule")],
  country: [/^[A-Z]{2}$/i, phrase("keyTools.countryRule")],
};

/** A signing request (PKCS#10, RFC 2986), for an authority to make a certificate from. */
export async function createRequest(key: OpenedKey, requested: RequestedName): Promise<string> {
  const read = (field: keyof RequestedName): string => checked(field, requested[field]?.trim());
  const [commonName, email] = [read("commonName"), read("email")];
  const [organization, country] = [read("organization"), read("country").toUpperCase()];

  // Each value has its type named: the library would read a bare string's quotes and "#" as syntax.
  const name: x509.JsonAttributeAndObjectValue[] = [];
  if (country) name.push({ C: [{ printableString: country }] });
  if (organization) name.push({ O: [{ utf8String: organization }] });
  name.push({ CN: [{ utf8String: commonName }] });
  // `openssl ca` keeps an address in the subject by default, and other authorities the extension.
  if (email) name.push({ E: [{ ia5String: email }] });
  const altNames = email
    ? [new x509.SubjectAlternativeNameExtension([{ type: "email", value: email }])]
    : [];

  const { privateKey } = key;
  const publicKey = await crypto.subtle.importKey(
    "spki",
    key.publicKey.spki,
    privateKey.algorithm,
    true,
    ["verify"],
  );
  const { rawData } = await x509.Pkcs10CertificateRequestGenerator.create(
    {
      name: new x509.Name(name),
      keys: { privateKey, publicKey },
      signingAlgorithm: { name: privateKey.algorithm.name, hash: "SHA-256" },
      extensions: [
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        ...altNames,
      ],
    },
    crypto,
  );
  return toPem("CERTIFICATE REQUEST", new Uint8Array(rawData));
}

function checked(field: keyof RequestedName, value = ""): string {
  const [pattern, sentence] = RULES[field];
  if (pattern.test(value) || (value === "" && field !== "commonName")) return value;
  throw new ECPAuthError("invalid_request", sentence);
}
