// Files that are not ASN.1, recognised only so that the refusal can name them.
import type { ECPAuthError } from "../../protocol/errors";
import { phrase, term, type Phrase } from "../../protocol/words";
import { toBinaryString, toHex } from "../bytes";
import { foreignKey, type Part } from "./part";
import type { PemBlock } from "./pem";
import { damaged, unsupportedContainer, unsupportedKey } from "./refusals";

const NEW_KEY = phrase("keyFiles.newKey");
const convert = (command: string): Phrase => phrase("keyFiles.convert", { command });

export const KEY_PARAMETERS = "a set of key parameters";

const PUBLIC_LABELS: [RegExp, string][] = [
  [/PUBLICKEY/, "a public key"],
  [/PARAMETERS/, KEY_PARAMETERS],
];

/** The SSH keys that no conversion would make usable. */
const SSH_TYPES = {
  "sk-ecdsa": "FIDO security key",
  "ssh-ed25519": "Ed25519",
  "ssh-ed448": "Ed448",
  "ssh-dss": "DSA",
};

/** A PEM block whose body is not a structure that we know. */
export function describeBlock({ label, bytes, dekInfo }: PemBlock): Part {
  if (label.startsWith("OPENSSH")) {
    const wayOut = phrase("keyFiles.convertCopy", { command: "ssh-keygen -p -m PKCS8 -f COPY" });
    const refusal = unsupportedContainer("a key in OpenSSH's own format", wayOut);
    return describeSshKey(toBinaryString(bytes ?? new Uint8Array()), "OpenSSH", refusal);
  }
  if (label.startsWith("PGPPRIVATE")) return foreignKey(unsupportedContainer("a PGP key", NEW_KEY));
  if (label.startsWith("DSAPRIVATE")) return foreignKey(unsupportedKey("DSA"), dekInfo !== null);
  if (/PRIVATE|PKCS12/.test(label)) return foreignKey(damaged());
  return { kind: "other", what: PUBLIC_LABELS.find(([name]) => name.test(label))?.[1] ?? null };
}

/** What a file's first bytes, or its text outside any PEM block, give away. */
export function describeRest(file: Uint8Array, text: string): Part[] {
  const magic = toHex(file.subarray(0, 4));
  if (magic === "feedfeed" || magic === "cececece") {
    const command = "keytool -importkeystore -srckeystore FILE -destkeystore key.p12";
    return [foreignKey(unsupportedContainer("a Java keystore (JKS)", convert(command)))];
  }
  if (text.includes("PuTTY-User-Key-File")) {
    const wayOut = convert("puttygen FILE -O private-openssh -o converted.pem");
    return [describeSshKey(text, "PuTTY", unsupportedContainer("a PuTTY key", wayOut))];
  }
  if (text.includes('"kty"')) {
    if (!/"d"\s*:/.test(text)) return [{ kind: "other", what: "a public key (JWK)" }];
    return [foreignKey(unsupportedContainer("a JSON Web Key (JWK)", NEW_KEY))];
  }
  if (/(ssh-(rsa|dss|ed25519)|ecdsa-sha2-nistp\d{3}) AAAA/.test(text)) {
    return [{ kind: "other", what: "an OpenSSH public key" }];
  }
  if (magic === "504b0304") return [{ kind: "other", what: "a ZIP archive or an office document" }];
  if (magic === "25504446") return [{ kind: "other", what: "a PDF document" }];
  return [];
}

/** The key's type is in the clear even when the key is encrypted. */
function describeSshKey(body: string, format: string, ifUsable: ECPAuthError): Part {
  const type = Object.entries(SSH_TYPES).find(([name]) => body.includes(name))?.[1];
  if (!type) return foreignKey(ifUsable);
  return foreignKey(unsupportedKey(phrase("keyFiles.inFormat", { type: term(type), format })));
}
