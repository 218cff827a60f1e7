// Auth.js's redirect carries only a refusal's code. Where one code has several causes, such as a
// revocation and a hold, a header names the message.
import type { ECPAuthError } from "./errors";

export const REASON_HEADER = "X-ECP-Reason";

/** The key of a refusal's own message, if that takes no values. */
export function reasonOf({ words }: ECPAuthError): string | undefined {
  if (typeof words === "string" || Array.isArray(words) || words.values) return undefined;
  return words.key.startsWith("reasons.") ? words.key : undefined;
}
