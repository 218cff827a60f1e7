import { fromBinaryString, toHex } from "./bytes";

/** Of one certificate in PEM, as `openssl x509 -fingerprint -sha256` prints it. */
export async function fingerprintCertificate(pem: string): Promise<string> {
  const der = fromBinaryString(atob(pem.replace(/-----.+/g, "")));
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", der));
  return toHex(digest)
    .toUpperCase()
    .replace(/..(?!$)/g, "$&:");
}
