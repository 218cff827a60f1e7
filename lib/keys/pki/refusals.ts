import { ECPAuthError, type ErrorCode } from "../../protocol/errors";

/**
 * What is wrong with a certificate, a list or an answer, as a predicate: "has no next update".
 * It never leaves this folder: the caller knows the subject and the code, and calls `refusal`.
 */
export class Fault extends Error {}

export function damage(): Fault {
  return new Fault("is damaged or malformed");
}

export function unsupported(predicate: string): Fault {
  return new Fault(`${predicate}, which is not supported`);
}

/** Whatever else a parser throws comes of the content too. */
export function predicateOf(error: unknown): string {
  return (error instanceof Fault ? error : damage()).message;
}

export function refusal(code: ErrorCode, subject: string, cause: unknown): ECPAuthError {
  return new ECPAuthError(code, `${subject} ${predicateOf(cause)}.`, { cause });
}

export function certificateRefusal(
  certificate: { subject: string },
  cause: unknown,
  code: ErrorCode = "invalid_certificate_path",
): ECPAuthError {
  const fault = typeof cause === "string" ? new Fault(cause) : cause;
  return refusal(code, `The certificate "${certificate.subject}"`, fault);
}

/** A terminal obeys control characters, and direction marks make one name read as another. */
export function toDisplay(text: string): string {
  const safe = [...text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "\ufffd")];
  return safe.length > 256 ? `${safe.slice(0, 255).join("")}…` : safe.join("");
}

export function formatTime(time: Date): string {
  return `${time.toISOString().slice(0, 19).replace("T", " at ")} UTC`;
}
