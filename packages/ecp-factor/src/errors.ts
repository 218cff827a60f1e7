// The starter's classes. Their types are stated anew, since its own would bring next-intl's along.
import * as starter from "@/lib/protocol/errors";
import type { ErrorCode } from "./error-code";

export type { ErrorCode };

/** Every refusal. Its `message` is written for the user, in English, and holds no secret. */
export interface ECPAuthError extends Error {
  readonly code: ErrorCode;
  /** The HTTP status that suits it. */
  readonly status: number;
  toJSON(): { error: string; code: ErrorCode };
}

export interface ThrottledError extends ECPAuthError {
  readonly retryAfterSeconds: number;
}

/** For `instanceof`. */
type Class<Instance> = abstract new (...args: never[]) => Instance;

export const ECPAuthError: new (code: ErrorCode, message?: string) => ECPAuthError =
  starter.ECPAuthError;
export const CertificateExpiredError: Class<ECPAuthError> = starter.CertificateExpiredError;
export const InvalidCertificateError: Class<ECPAuthError> = starter.InvalidCertificateError;
export const InvalidSignatureError: Class<ECPAuthError> = starter.InvalidSignatureError;
export const NonceExpiredError: Class<ECPAuthError> = starter.NonceExpiredError;
export const NonceNotFoundError: Class<ECPAuthError> = starter.NonceNotFoundError;
export const ThrottledError: Class<ThrottledError> = starter.ThrottledError;
