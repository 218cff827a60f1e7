import type { Messages } from "next-intl";
import { phrase, translate, type Translator, type Words } from "./phrase";

/** Every refusal: its stable code and its HTTP status. Its usual sentence is in `messages/`. */
const STATUSES = {
  // Requests
  invalid_request: 400,
  request_too_large: 413,
  cross_origin: 403,
  not_found: 404,
  cron_secret_required: 401,
  too_many_requests: 429,
  service_unavailable: 503,
  internal_error: 500,

  // Sign-in
  nonce_not_found: 400,
  nonce_expired: 400,
  invalid_signature: 400,
  certificate_expired: 400,
  certificate_not_yet_valid: 400,
  wrong_password: 400,
  too_many_attempts: 429,
  account_disabled: 403,
  feature_removed: 403,
  signed_out: 401,
  other_account: 409,
  forbidden: 403,
  fresh_proof_required: 403,
  password_required: 403,

  // Passkeys
  passkey_required: 403,
  passkey_missing: 403,
  invalid_passkey: 400,
  passkey_copied: 400,
  passkey_failed: 400,

  // Accounts
  registration_closed: 403,
  invitation_invalid: 400,
  invalid_role: 400,
  account_in_use: 409,
  invalid_username: 400,
  username_taken: 409,
  weak_password: 400,
  weak_passphrase: 400,
  invalid_certificate: 400,
  private_key_uploaded: 400,
  key_mismatch: 400,
  key_already_added: 400,
  key_revoked: 400,
  too_many_keys: 400,
  last_key: 409,
  recovery_failed: 400,
  reset_link_invalid: 400,
  invalid_receipt: 400,
  already_signed: 409,

  // Certificates from an authority
  untrusted_certificate: 400,
  invalid_certificate_path: 400,
  identity_required: 403,
  identity_taken: 409,
  identity_mismatch: 400,
  certificate_revoked: 400,
  revocation_unavailable: 503,

  // Key files
  passphrase_required: 400,
  wrong_passphrase: 400,
  second_passphrase_required: 400,
  wrong_second_passphrase: 400,
  not_a_private_key: 400,
  unsupported_key: 400,
  unsupported_encryption: 400,
  damaged_key_file: 400,
  key_file_over_limit: 400,

  // The browser
  insecure_context: 400,
  server_unreachable: 503,
  cannot_remember: 400,
} satisfies Record<keyof Messages["refusals"], number>;

/** Declare your own codes here, from your own file, to have TypeScript know them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AppErrorCodes {}

export type ErrorCode = keyof typeof STATUSES | keyof AppErrorCodes;

/** The sentences for each field of a form that is at fault. */
export type FieldErrors = Partial<Record<string, string[]>>;

type FieldWords = Partial<Record<string, Words[]>>;

function sentenceOf(code: string): Words {
  return isErrorCode(code) ? { key: `refusals.${code}` } : phrase("reasons.refused");
}

/** A refusal as it crosses a boundary: an HTTP answer, a server action's result, a worker's reply. */
export interface Refusal {
  error: string;
  code: ErrorCode;
}

/** The one failure channel. Its message is written for the user and never holds a secret. */
export class ECPAuthError extends Error {
  readonly code: ErrorCode;
  /** The message before it is put into a language. */
  readonly words: Words;
  readonly fieldErrors?: FieldErrors;
  readonly #fieldWords?: FieldWords;

  constructor(
    code: ErrorCode,
    message: Words = sentenceOf(code),
    options?: ErrorOptions & { fieldErrors?: FieldWords },
  ) {
    super(translate(message), options);
    this.name = new.target.name;
    this.code = code;
    this.words = message;
    this.#fieldWords = options?.fieldErrors;
    this.fieldErrors = translateFields(this.#fieldWords);
  }

  get status(): number {
    return isErrorCode(this.code) ? STATUSES[this.code as keyof typeof STATUSES] : 400;
  }

  toJSON(): Refusal {
    return { error: this.message, code: this.code };
  }

  /** As a reader of that language is told it. Without one, it is `message`. */
  translated(t?: Translator): Refusal & { fieldErrors?: FieldErrors } {
    const { fieldErrors } = this;
    if (!t) return { ...this.toJSON(), fieldErrors };
    const error = translate(this.words, t);
    return { ...this.toJSON(), error, fieldErrors: translateFields(this.#fieldWords, t) };
  }
}

function translateFields(fields?: FieldWords, t?: Translator): FieldErrors | undefined {
  const entries = Object.entries(fields ?? {}).map(([name, all]) => [
    name,
    all?.map((words) => translate(words, t)),
  ]);
  return fields && (Object.fromEntries(entries) as FieldErrors);
}

/** A refusal with a code and a sentence of your own. */
export class AppError extends ECPAuthError {
  readonly #status?: number;

  constructor(
    code: string,
    message: Words,
    options?: ErrorOptions & { status?: number; fieldErrors?: FieldWords },
  ) {
    super(code as ErrorCode, message, options);
    this.#status = options?.status;
  }

  override get status(): number {
    return this.#status ?? super.status;
  }
}

export class InvalidSignatureError extends ECPAuthError {
  constructor(message?: Words) {
    super("invalid_signature", message);
  }
}

/** The time is outside the certificate's validity window, at either end. */
export class CertificateExpiredError extends ECPAuthError {
  constructor(
    message?: Words,
    code: "certificate_expired" | "certificate_not_yet_valid" = "certificate_expired",
  ) {
    super(code, message);
  }
}

export class InvalidCertificateError extends ECPAuthError {
  constructor(message?: Words, options?: ErrorOptions) {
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
    const wait =
      seconds < 120
        ? phrase("reasons.waitSeconds", { count: seconds })
        : phrase("reasons.waitMinutes", { count: Math.ceil(seconds / 60) });
    super(code, [sentenceOf(code), wait]);
    this.retryAfterSeconds = seconds;
  }
}

export function isErrorCode(value: unknown): value is ErrorCode {
  return typeof value === "string" && Object.hasOwn(STATUSES, value);
}
