import type { ErrorCode } from "../errors";

/** All that the fields say. Give any of them in `words`. */
export interface Words {
  keyFile: string;
  keyFileHint: string;
  passphrase: string;
  secondPassphrase: string;
  opening: string;
  newPassphrase: string;
  newPassphraseHint: string;
  makeKey: string;
  making: string;
  haveKey: string;
  saveText: string;
  save: string;
  enrol: string;
  back: string;
  /** For when the code that opens a key cannot be loaded. */
  unreachable: string;
  /** In place of a refusal's English sentence. */
  refusals: Partial<Record<ErrorCode, string>>;
}

export const ENGLISH: Words = {
  keyFile: "Key file",
  keyFileHint: "Your private_key.pem or .p12. It stays in this browser.",
  passphrase: "Passphrase",
  secondPassphrase: "Second password",
  opening: "Opening your key…",
  newPassphrase: "New passphrase",
  newPassphraseHint: "It encrypts your key file. Do not use your password.",
  makeKey: "Make a new key",
  making: "Making your key…",
  haveKey: "I already have a key",
  saveText:
    "You need this file each time you sign in, and nobody else has a copy. Save it, then open it below to be sure that it works.",
  save: "Save private_key.pem",
  enrol: "Enrol this key",
  back: "Back",
  unreachable: "The server did not answer. Check your connection and try again.",
  refusals: {},
};
