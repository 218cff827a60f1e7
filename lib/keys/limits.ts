// Each limit is above what real tools write. docs/key-files.md gives their figures.

export const MAX_KEY_FILE_BYTES = 1024 * 1024;
export const MAX_CERTIFICATE_BYTES = 16 * 1024;
/** What a page sends along with a certificate. In PEM, all of it fits a request's body. */
export const MAX_ISSUERS = 8;
export const MAX_ISSUER_BYTES = 24 * 1024;
export const MAX_KEYS_PER_FILE = 16;
export const MAX_PARTS_PER_FILE = 256;

export const MIN_RSA_BITS = 2048;
export const MAX_RSA_BITS = 8192;
/** Checking a signature takes time in proportion to this. Nearly every key has 65,537, of 17 bits. */
export const MAX_RSA_EXPONENT_BITS = 32;

export const MAX_ASN1_DEPTH = 32;
export const MAX_ASN1_NODES = 20_000;

/** For PBKDF2 with a hash that WebCrypto has. */
export const MAX_NATIVE_ROUNDS = 10_000_000;
/** For derivations that run as JavaScript, some ten times slower. */
export const MAX_SCRIPT_ROUNDS = 3_000_000;
export const MAX_SCRYPT_BYTES = 256 * 1024 * 1024;
/** A file's total, in derivations at their limit: a .p12 has a MAC, certificates and a key. */
export const MAX_DERIVATIONS_AT_LIMIT = 3;
