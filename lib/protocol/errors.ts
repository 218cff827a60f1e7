/** Every refusal: its stable code, its HTTP status and the sentence that it has by default. */
const REFUSALS = {
  // Requests
  invalid_request: [400, "The request is malformed."],
  request_too_large: [413, "The request is too large."],
  cross_origin: [403, "This request came from another site, so it was refused."],
  not_found: [404, "That no longer exists. Reload the page."],
  cron_secret_required: [401, "This route needs CRON_SECRET, set and sent as a bearer token."],
  too_many_requests: [429, "Too many requests."],
  service_unavailable: [503, "The service cannot reach its database. Try again in a moment."],
  internal_error: [500, "Something went wrong on our side. Try again in a moment."],

  // Sign-in
  nonce_not_found: [400, "That challenge is unknown or was already used. Try again."],
  nonce_expired: [400, "That challenge has expired. Try again."],
  invalid_signature: [
    400,
    "This key does not belong to that account, or was revoked. Check the username and the key.",
  ],
  certificate_expired: [400, "This key's certificate has expired."],
  certificate_not_yet_valid: [400, "This key's certificate is not valid yet."],
  wrong_password: [400, "The password is wrong. Type the account's password, not the passphrase."],
  too_many_attempts: [429, "Too many wrong passwords."],
  account_disabled: [403, "This account is disabled. Contact the site's operator."],
  signed_out: [401, "You are signed out. Sign in and try again."],
  forbidden: [403, "Your account is not allowed to do that."],
  fresh_proof_required: [403, "Confirm your password and key first: the last check is too old."],
  password_required: [403, "This change needs your password."],

  // Passkeys
  passkey_required: [403, "A key file is not enough here. Use your passkey."],
  passkey_missing: [403, "This site needs a passkey, and your account has none yet."],
  invalid_passkey: [400, "That passkey was not made for this site and request. Try again."],
  passkey_copied: [
    400,
    "This passkey's counter went back, so it may have been copied. Use another key, and revoke it.",
  ],
  passkey_failed: [
    400,
    "The passkey prompt was cancelled or found none. Try again, or use a key file.",
  ],

  // Accounts
  registration_closed: [403, "Accounts here are by invitation. Ask the site's operator for one."],
  invitation_invalid: [400, "This invitation has expired or was already used. Ask for a new one."],
  invalid_role: [400, "A role has 1 to 32 of a-z, 0-9, - and _, and starts with a letter."],
  account_in_use: [
    409,
    "This account cannot be deleted while other records on this site refer to it.",
  ],
  invalid_username: [400, "A username has 1 to 64 letters, digits and @ . + - _ ' characters."],
  username_taken: [409, "That username is taken. Choose another."],
  weak_password: [400, "That password is too easy to guess."],
  weak_passphrase: [400, "That passphrase is too easy to guess."],
  invalid_certificate: [400, "That file is not a usable certificate."],
  private_key_uploaded: [400, "That file holds a private key. Send the certificate alone."],
  key_mismatch: [400, "This key does not belong to that certificate."],
  key_already_added: [400, "This key is already on your account."],
  key_revoked: [400, "This key was revoked and cannot be added again. Make a new one."],
  too_many_keys: [400, "Your account has as many keys as it can hold. Revoke one first."],
  last_key: [409, "This is your last usable key. Add another before you revoke it."],
  recovery_failed: [
    400,
    "Those details do not match an account. Check each of them: a recovery code works only once.",
  ],
  reset_link_invalid: [400, "This link has expired or was already used. Ask for a new one."],
  invalid_receipt: [400, "That file is not a valid receipt."],

  // Certificates from an authority
  untrusted_certificate: [
    400,
    "No authority that this site trusts vouches for this key. Use a key with a certificate from one.",
  ],
  invalid_certificate_path: [400, "This certificate does not meet its authority's rules."],
  identity_required: [403, "This needs a sign-in with a certificate from a trusted authority."],
  identity_taken: [
    409,
    "This certificate's holder already has an account. Sign in to it with this key and its password.",
  ],
  identity_mismatch: [400, "This certificate is for someone other than this account's holder."],
  certificate_revoked: [400, "This key's certificate was revoked by its authority."],
  revocation_unavailable: [
    503,
    "The check of this certificate with its authority is unavailable. Try again in a few minutes.",
  ],

  // Key files
  passphrase_required: [400, "This key file is encrypted. Type its passphrase."],
  wrong_passphrase: [400, "The passphrase does not open this key file. Check it and try again."],
  second_passphrase_required: [
    400,
    "The passphrase is right, but the key in this file has a second password. Type that too.",
  ],
  wrong_second_passphrase: [400, "The second password does not open the key in this file."],
  not_a_private_key: [400, "That file holds no private key. Choose your private_key.pem."],
  unsupported_key: [
    400,
    "That kind of key is not supported. Use ECDSA on P-256, P-384 or P-521, or RSA of 2,048 to 8,192 bits.",
  ],
  unsupported_encryption: [400, "That file is encrypted in a way that is not supported."],
  damaged_key_file: [400, "That key file is damaged or cut off. Use another copy."],
  key_file_over_limit: [400, "That file asks for more work or memory than is allowed."],

  // The browser
  insecure_context: [
    400,
    "Browsers open key files only on HTTPS. Use this site's https:// address.",
  ],
  server_unreachable: [503, "The server did not answer. Check your connection and try again."],
  cannot_remember: [
    400,
    "This file has no passphrase, so it cannot be remembered. Untick that box, or give the file a passphrase in the key tools.",
  ],
} as const satisfies Record<string, readonly [status: number, sentence: string]>;

/** Declare your own codes here, from your own file, to have TypeScript know them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AppErrorCodes {}

export type ErrorCode = keyof typeof REFUSALS | keyof AppErrorCodes;

/** The sentences for each field of a form that is at fault. */
export type FieldErrors = Partial<Record<string, string[]>>;

function defaultsOf(code: string): readonly [status: number, sentence: string] {
  return isErrorCode(code) ? REFUSALS[code as keyof typeof REFUSALS] : [400, "That was refused."];
}

/** A refusal as it crosses a boundary: an HTTP answer, a server action's result, a worker's reply. */
export interface Refusal {
  error: string;
  code: ErrorCode;
}

/** The one failure channel. Its message is written for the user and never holds a secret. */
export class ECPAuthError extends Error {
  readonly code: ErrorCode;
  readonly fieldErrors?: FieldErrors;

  constructor(
    code: ErrorCode,
    message: string = defaultsOf(code)[1],
    options?: ErrorOptions & { fieldErrors?: FieldErrors },
  ) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
    this.fieldErrors = options?.fieldErrors;
  }

  get status(): number {
    return defaultsOf(this.code)[0];
  }

  toJSON(): Refusal {
    return { error: this.message, code: this.code };
  }
}

/** A refusal with a code and a sentence of your own. */
export class AppError extends ECPAuthError {
  readonly #status?: number;

  constructor(
    code: string,
    message: string,
    options?: ErrorOptions & { status?: number; fieldErrors?: FieldErrors },
  ) {
    super(code as ErrorCode, message, options);
    this.#status = options?.status;
  }

  override get status(): number {
    return this.#status ?? super.status;
  }
}

export class InvalidSignatureError extends ECPAuthError {
  constructor(message?: string) {
    super("invalid_signature", message);
  }
}

/** The time is outside the certificate's validity window, at either end. */
export class CertificateExpiredError extends ECPAuthError {
  constructor(
    message?: string,
    code: "certificate_expired" | "certificate_not_yet_valid" = "certificate_expired",
  ) {
    super(code, message);
  }
}

export class InvalidCertificateError extends ECPAuthError {
  constructor(message?: string, options?: ErrorOptions) {
    super("invalid_certificate", message, options);
  }
}

export class NonceExpiredError extends ECPAuthError {
  constructor() {
    super("nonce_expired");
  }
}

export class NonceNotFoundError extends ECPAuthError {
  constructor() {
    super("nonce_not_found");
  }
}

export class ThrottledError extends ECPAuthError {
  readonly retryAfterSeconds: number;

  constructor(code: "too_many_requests" | "too_many_attempts", until: Date, now: Date) {
    const seconds = Math.max(1, Math.ceil((until.getTime() - now.getTime()) / 1000) || 1);
    const [count, unit] = seconds < 120 ? [seconds, "second"] : [Math.ceil(seconds / 60), "minute"];
    super(code, `${REFUSALS[code][1]} Try again in ${count} ${unit}${count === 1 ? "" : "s"}.`);
    this.retryAfterSeconds = seconds;
  }
}

export function isErrorCode(value: unknown): value is ErrorCode {
  return typeof value === "string" && Object.hasOwn(REFUSALS, value);
}
