import type { REFUSALS } from "./sentences";
import { phrase, say, type Catalogue, type Words } from "./words";

/** A refusal's code is a key of `refusals` in `messages/`. Its status is 400, unless it stands here. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  cron_secret_required: 401,
  signed_out: 401,
  cross_origin: 403,
  account_disabled: 403,
  feature_removed: 403,
  forbidden: 403,
  fresh_proof_required: 403,
  password_required: 403,
  passkey_required: 403,
  passkey_missing: 403,
  registration_closed: 403,
  identity_required: 403,
  shut_out: 403,
  not_found: 404,
  other_account: 409,
  page_outdated: 409,
  account_in_use: 409,
  username_taken: 409,
  profile_taken: 409,
  last_key: 409,
  already_signed: 409,
  identity_taken: 409,
  request_too_large: 413,
  too_many_requests: 429,
  too_many_attempts: 429,
  internal_error: 500,
  service_unavailable: 503,
  revocation_unavailable: 503,
  server_unreachable: 503,
};

/** Declare your own codes here, from your own file, to have TypeScript know them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AppErrorCodes {}

export type ErrorCode = keyof typeof REFUSALS | keyof AppErrorCodes;

/** The sentences for each field of a form that is at fault. */
export type FieldErrors = Partial<Record<string, string[]>>;

export type FieldWords = Partial<Record<string, Words[]>>;

function sentenceOf(code: string): Words {
  return { key: `refusals.${code}`, otherwise: phrase("reasons.refused") };
}

/** A refusal as it crosses a boundary: an HTTP answer, a server action's result, a worker's reply. */
export interface Refusal {
  error: string;
  code: ErrorCode;
}

/** The one failure channel. Its message is for the user, in English, and never holds a secret. */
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
    super(say(message), options);
    this.name = new.target.name;
    this.code = code;
    this.words = message;
    this.#fieldWords = options?.fieldErrors;
    this.fieldErrors = translateFields(this.#fieldWords);
  }

  get status(): number {
    return (Object.hasOwn(STATUSES, this.code) && STATUSES[this.code]) || 400;
  }

  toJSON(): Refusal {
    return { error: this.message, code: this.code };
  }

  /** As a reader of that language is told it. Without one, it is `message`. */
  translated(t?: Catalogue): Refusal & { fieldErrors?: FieldErrors } {
    const { fieldErrors } = this;
    if (!t) return { ...this.toJSON(), fieldErrors };
    const error = say(this.words, t);
    return { ...this.toJSON(), error, fieldErrors: translateFields(this.#fieldWords, t) };
  }
}

function translateFields(fields?: FieldWords, t?: Catalogue): FieldErrors | undefined {
  const entries = Object.entries(fields ?? {}).map(([name, all]) => [
    name,
    all?.map((words) => say(words, t)),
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

/** For a request, or a download of code, that has failed. */
export function unreachable(cause: unknown): never {
  throw new ECPAuthError("server_unreachable", undefined, { cause });
}

export function isErrorCode(value: unknown): value is ErrorCode {
  const isName = typeof value === "string" && /^\w+$/.test(value) && !(value in Object.prototype);
  return isName && say({ key: `refusals.${value}`, otherwise: "" }) !== "";
}

export function hasCode(error: unknown, ...codes: string[]): error is ECPAuthError {
  return error instanceof ECPAuthError && codes.includes(error.code);
}
