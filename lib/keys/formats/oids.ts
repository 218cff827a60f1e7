export const OID = {
  // RFC 5480, RFC 5758, RFC 5280 and RFC 8398
  ecPublicKey: "1.2.840.10045.2.1",
  ecdsaWithSha256: "1.2.840.10045.4.3.2",
  commonName: "2.5.4.3",
  emailAddress: "1.2.840.113549.1.9.1",
  keyUsage: "2.5.29.15",
  subjectAltName: "2.5.29.17",
  smtpUtf8Mailbox: "1.3.6.1.5.5.7.8.9",
  basicConstraints: "2.5.29.19",

  // RFC 8018, RFC 7914 and RFC 3565
  pbkdf2: "1.2.840.113549.1.5.12",
  pbes2: "1.2.840.113549.1.5.13",
  pbmac1: "1.2.840.113549.1.5.14",
  scrypt: "1.3.6.1.4.1.11591.4.11",
  sha256: "2.16.840.1.101.3.4.2.1",
  hmacWithSha256: "1.2.840.113549.2.9",
  aes256Cbc: "2.16.840.1.101.3.4.1.42",

  // RFC 5652, RFC 7292 and RFC 2985
  data: "1.2.840.113549.1.7.1",
  signedData: "1.2.840.113549.1.7.2",
  encryptedData: "1.2.840.113549.1.7.6",
  keyBag: "1.2.840.113549.1.12.10.1.1",
  shroudedKeyBag: "1.2.840.113549.1.12.10.1.2",
  certBag: "1.2.840.113549.1.12.10.1.3",
  safeContentsBag: "1.2.840.113549.1.12.10.1.6",
  x509Certificate: "1.2.840.113549.1.9.22.1",
  friendlyName: "1.2.840.113549.1.9.20",
  localKeyId: "1.2.840.113549.1.9.21",
} as const;

/** Accounts are bound to names that are written with these, so none may change. */
export const ATTRIBUTE_NAMES: Partial<Record<string, string>> = {
  [OID.commonName]: "CN",
  "2.5.4.5": "serialNumber",
  "2.5.4.6": "C",
  "2.5.4.7": "L",
  "2.5.4.8": "ST",
  "2.5.4.10": "O",
  "2.5.4.11": "OU",
  "0.9.2342.19200300.100.1.1": "UID",
  "0.9.2342.19200300.100.1.25": "DC",
  [OID.emailAddress]: "emailAddress",
};

/** What we recognise only so that a refusal can name it. An entry covers the OIDs below it. */
const NAMES = {
  "1.2.840.113549.1.1.10": "RSA-PSS (RSA for PSS signatures only)",
  "1.2.840.113549.1.1": "RSA for one scheme only",
  "1.2.840.10040.4.1": "DSA",
  "1.2.840.113549.1.3.1": "Diffie-Hellman",
  "1.2.840.10046.2.1": "Diffie-Hellman",
  "1.3.101.110": "X25519",
  "1.3.101.111": "X448",
  "1.3.101.112": "Ed25519",
  "1.3.101.113": "Ed448",
  "2.16.840.1.101.3.4.3.17": "ML-DSA-44",
  "2.16.840.1.101.3.4.3.18": "ML-DSA-65",
  "2.16.840.1.101.3.4.3.19": "ML-DSA-87",
  "1.2.643": "GOST",
  "1.2.804.2.1.1.1": "DSTU",

  "1.3.132.0.10": "secp256k1",
  "1.3.132.0.33": "P-224 (secp224r1)",
  "1.2.840.10045.3.1.1": "P-192 (prime192v1, secp192r1)",
  "1.3.132.0.1": "sect163k1",
  "1.3.132.0.15": "sect163r2",
  "1.3.132.0.26": "sect233k1",
  "1.3.132.0.27": "sect233r1",
  "1.3.132.0.16": "sect283k1",
  "1.3.132.0.17": "sect283r1",
  "1.3.132.0.36": "sect409k1",
  "1.3.132.0.37": "sect409r1",
  "1.3.132.0.38": "sect571k1",
  "1.3.132.0.39": "sect571r1",
  "1.3.36.3.3.2.8.1.1.7": "brainpoolP256r1",
  "1.3.36.3.3.2.8.1.1.11": "brainpoolP384r1",
  "1.3.36.3.3.2.8.1.1.13": "brainpoolP512r1",
  "1.3.36.3.3.2.8": "brainpool",
  "1.2.156.10197.1.301": "SM2",

  "1.2.840.113549.1.5.1": "MD2 and single DES",
  "1.2.840.113549.1.5.4": "MD2 and RC2",
  "2.16.840.1.101.3.4.1.7": "AES-128-CCM",
  "2.16.840.1.101.3.4.1.27": "AES-192-CCM",
  "2.16.840.1.101.3.4.1.47": "AES-256-CCM",
  "1.2.840.113549.1.7.3": "a recipient's public key",
};

/** Ciphers and hashes that we lack and OpenSSL 3 reads, but for those in `NAMES`. */
const CONVERTIBLE = {
  "1.2.840.113549.1.12.1.1": "RC4",
  "1.2.840.113549.1.12.1.2": "40-bit RC4",
  "1.2.840.113549.3.4": "RC4",
  "1.2.840.113549.3.2": "RC2 under PBES2",
  ...Object.fromEntries(
    [6, 8, 9, 17].map((arc) => [`1.3.14.3.2.${arc}`, "DES in a mode other than CBC"]),
  ),
  "1.2.392.200011.61.1.1.1": "Camellia",
  "0.3.4401.5.3.1.9": "Camellia",
  "1.2.410.200046.1.1": "ARIA",
  "1.2.410.200004.1": "SEED",
  "1.2.156.10197.1.104": "SM4",
  "1.2.840.113533.7.66.10": "CAST5",
  "1.3.6.1.4.1.3029.1.2": "Blowfish",
  "2.16.840.1.101.3.4.1": "AES in a mode other than CBC or GCM",
  "2.16.840.1.101.3.4.2": "SHA-3",
  "1.2.840.113549.2.4": "MD4",
  "1.3.36.3.2.1": "RIPEMD-160",
  "1.2.156.10197.1.401": "SM3",
  "1.0.10118.3.0.55": "Whirlpool",
  "1.3.6.1.4.1.1722.12.2": "BLAKE2",
};

export function nameOf(oid: string): string {
  return lookUp(NAMES, oid) ?? lookUp(CONVERTIBLE, oid) ?? `OID ${oid.slice(0, 60)}`;
}

export function isConvertible(oid: string): boolean {
  return !lookUp(NAMES, oid) && lookUp(CONVERTIBLE, oid) !== undefined;
}

function lookUp(names: Record<string, string>, oid: string): string | undefined {
  return Object.entries(names).find(([prefix]) => `${oid}.`.startsWith(`${prefix}.`))?.[1];
}
