// Each sentence names what a file is, and the way out.
import { ECPAuthError } from "../../protocol/errors";
import { phrase, term, type Words } from "../../protocol/words";
import { isConvertible, nameOf } from "./oids";

export function damaged(cause?: unknown): ECPAuthError {
  return new ECPAuthError("damaged_key_file", phrase("keyFiles.damaged"), { cause });
}

/** What a library or WebCrypto throws while a file is read comes of that file's content. */
export function rethrowAsRefusal(error: unknown): never {
  throw error instanceof ECPAuthError ? error : damaged(error);
}

export function overLimit(what: Words): ECPAuthError {
  return new ECPAuthError("key_file_over_limit", phrase("keyFiles.overLimit", { what }));
}

export function notAKey(what: string): ECPAuthError {
  return new ECPAuthError("not_a_private_key", phrase("keyFiles.notAKey", { what: term(what) }));
}

export function unsupportedKey(name: Words): ECPAuthError {
  const type = typeof name === "string" ? term(name) : name;
  return unusable(phrase("keyFiles.unsupportedKey", { type }));
}

export function unsupportedRsa(fault: Words): ECPAuthError {
  return unusable(phrase("keyFiles.unsupportedRsa", { fault }));
}

export function unsupportedContainer(what: string, wayOut: Words): ECPAuthError {
  return unusable(phrase("keyFiles.unsupportedContainer", { what: term(what) }), wayOut);
}

function unusable(cause: Words, wayOut: Words = phrase("keyFiles.usableKeys")): ECPAuthError {
  return new ECPAuthError("unsupported_key", [cause, wayOut]);
}

export function unsupportedEncryption(name: string): ECPAuthError {
  const sentence = phrase("keyFiles.unsupportedCipher", {
    name: term(name),
    command: "openssl pkcs8 -topk8 -provider legacy -provider default -in FILE -out converted.pem",
    pkcs12Command: "openssl pkcs12 -legacy -in FILE -out converted.pem",
  });
  return new ECPAuthError("unsupported_encryption", sentence);
}

/** For what OpenSSL cannot read either: its command would only leave an empty file. */
export function unconvertible(name: string): ECPAuthError {
  const sentence = phrase("keyFiles.unconvertible", { name: term(name) });
  return new ECPAuthError("unsupported_encryption", sentence);
}

export function unsupportedAlgorithm(oid: string): ECPAuthError {
  return (isConvertible(oid) ? unsupportedEncryption : unconvertible)(nameOf(oid));
}

/** Awaits a dynamic import. In a page that is a download, and its failure is not the file's. */
export function load<Module>(module: Promise<Module>): Promise<Module> {
  return module.catch((cause: unknown) => {
    throw new ECPAuthError("server_unreachable", phrase("keyFiles.notLoaded"), { cause });
  });
}
