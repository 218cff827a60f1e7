// Each sentence names what a file is, and the way out.
import { ECPAuthError } from "../../protocol/errors";
import { isConvertible, nameOf } from "./oids";

const CHOOSE_KEY = "Choose your private_key.pem.";
const USABLE_KEYS =
  "Use ECDSA on P-256, P-384 or P-521, or a usual RSA key of 2,048 to 8,192 bits.";

export function damaged(cause?: unknown): ECPAuthError {
  return new ECPAuthError(
    "damaged_key_file",
    "That file is damaged or cut off (truncated). Use another copy: " +
      "a .p12 or .der does not survive being sent or saved as text.",
    { cause },
  );
}

/** What a library or WebCrypto throws while a file is read comes of that file's content. */
export function rethrowAsRefusal(error: unknown): never {
  throw error instanceof ECPAuthError ? error : damaged(error);
}

export function overLimit(what: string): ECPAuthError {
  return new ECPAuthError(
    "key_file_over_limit",
    `That file is over the limit: ${what}. If it is your key, export it again with usual settings.`,
  );
}

export function notAKey(what: string): ECPAuthError {
  return new ECPAuthError(
    "not_a_private_key",
    `That file is ${what}, not a private key. ${CHOOSE_KEY}`,
  );
}

export function unsupportedKey(type: string): ECPAuthError {
  return new ECPAuthError(
    "unsupported_key",
    `That key's type is ${type}, which is not supported and cannot be converted. ` + USABLE_KEYS,
  );
}

export function unsupportedRsa(fault: string): ECPAuthError {
  return new ECPAuthError("unsupported_key", `That RSA key ${fault}. ${USABLE_KEYS}`);
}

export function unsupportedContainer(what: string, wayOut: string): ECPAuthError {
  return new ECPAuthError(
    "unsupported_key",
    `That file is ${what}, which is not supported. ${wayOut}`,
  );
}

export function unsupportedEncryption(name: string): ECPAuthError {
  return new ECPAuthError(
    "unsupported_encryption",
    `That file is protected with ${name}, an unsupported cipher or hash. Convert it: ` +
      "openssl pkcs8 -topk8 -provider legacy -provider default -in FILE -out converted.pem " +
      "(for a .p12: openssl pkcs12 -legacy -in FILE -out converted.pem)",
  );
}

/** For what OpenSSL cannot read either: its command would only leave an empty file. */
export function unconvertible(name: string): ECPAuthError {
  return new ECPAuthError(
    "unsupported_encryption",
    `That file is protected with ${name}, which is not supported. ` +
      "Export the key again from the program that wrote it, with a passphrase and AES-256-CBC.",
  );
}

export function unsupportedAlgorithm(oid: string): ECPAuthError {
  return (isConvertible(oid) ? unsupportedEncryption : unconvertible)(nameOf(oid));
}

/** Awaits a dynamic import. In a page that is a download, and its failure is not the file's. */
export async function load<Module>(module: Promise<Module>): Promise<Module> {
  try {
    return await module;
  } catch (cause) {
    const sentence = "The code that reads this kind of file did not load. Reload the page.";
    throw new ECPAuthError("server_unreachable", sentence, { cause });
  }
}
