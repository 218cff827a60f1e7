import { ECPAuthError, type ErrorCode } from "@/lib/protocol/errors";
import { phrase, translate, type Words } from "@/lib/protocol/phrase";

/**
 * What is wrong with a certificate, a list or an answer, as a predicate: "has no next update".
 * It never leaves this folder: the caller knows the subject and the code, and calls `refusal`.
 * Only the operator reads of lists and answers, so theirs are plain English.
 */
export class Fault extends Error {
  readonly words: Words;

  constructor(words: Words, options?: ErrorOptions) {
    super(translate(words), options);
    this.words = words;
  }
}

export function damage(): Fault {
  return new Fault(phrase("paths.damaged"));
}

export function unsupported(predicate: Words): Fault {
  return new Fault(phrase("paths.unsupported", { predicate }));
}

/** Whatever else a parser throws comes of the content too. */
export function predicateOf(error: unknown): Words {
  return (error instanceof Fault ? error : damage()).words;
}

export function refusal(code: ErrorCode, subject: Words, cause: unknown): ECPAuthError {
  const sentence = phrase("paths.sentence", { subject, predicate: predicateOf(cause) });
  return new ECPAuthError(code, sentence, { cause });
}

export function certificateRefusal(
  certificate: { subject: string },
  cause: unknown,
  code: ErrorCode = "invalid_certificate_path",
): ECPAuthError {
  const fault = cause instanceof Error ? cause : new Fault(cause as Words);
  return refusal(code, phrase("paths.certificate", { name: certificate.subject }), fault);
}

/** A terminal obeys control characters, and direction marks make one name read as another. */
export function toDisplay(text: string): string {
  const safe = [...text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "\ufffd")];
  return safe.length > 256 ? `${safe.slice(0, 255).join("")}…` : safe.join("");
}

export function formatTime(time: Date): string {
  return `${time.toISOString().slice(0, 19).replace("T", " at ")} UTC`;
}
