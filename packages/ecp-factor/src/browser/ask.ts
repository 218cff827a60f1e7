import { AppError, ECPAuthError, unreachable } from "@/lib/protocol/errors";

/** Gives an answer's JSON and the server's time, or throws its refusal. */
export async function ask<Answer>(
  url: string,
  init?: RequestInit,
): Promise<Answer & { now: Date }> {
  const response = await fetch(url, { signal: AbortSignal.timeout(30_000), ...init }).catch(
    unreachable,
  );
  const answer = await response.json().catch(unreachable);
  if (response.ok) return { ...answer, now: new Date(response.headers.get("date") ?? Date.now()) };

  // better-auth has `message`, and codes in capitals. Its rate limiter gives no code.
  const { code, message, error = message } = answer ?? {};
  if (typeof code === "string" && typeof error === "string")
    throw new AppError(code.toLowerCase(), error);
  if (response.status === 429) throw new ECPAuthError("too_many_requests");
  unreachable(response.status);
}
