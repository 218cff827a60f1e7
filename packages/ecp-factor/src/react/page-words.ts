export const PAGE_ENGLISH = {
  signTitle: "Now open your key file",
  signIn: "Sign in",
  renewAndSignIn: "Renew and sign in",
  lostKey: "I have lost my key",
  recoverTitle: "Replace a lost key",
  recoveryCode: "Recovery code",
  cancel: "Cancel",
  enrolTitle: "Add a key",
  password: "Your password",
  keyTitle: "Your key",
  valid: "Your key signs until {date}.",
  expiring: "Your key ends on {date}. Renew it with the same file.",
  expired: "Your key ended on {date}. Renew it with the same file.",
  codesLeft: "Recovery codes left: {count}.",
  renew: "Renew the key",
  newCodes: "Get new recovery codes",
  codesTitle: "Save your recovery codes",
  codesText:
    "If you lose your key, one of these lets you add another. Each works once, and they are shown only now.",
  saveCodes: "Save recovery-codes.txt",
  goOn: "Continue",
  sending: "Working…",
  /** For dates. */
  locale: "en-GB",
};

/** What `KeyPage` says, beside the words of its fields. */
export type PageWords = typeof PAGE_ENGLISH;
