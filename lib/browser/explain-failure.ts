import { ECPAuthError } from "@/lib/protocol/errors";

/** What a form says of anything that its work throws. */
export async function explainFailure(thrown: unknown): Promise<ECPAuthError> {
  const error = thrown instanceof ECPAuthError ? thrown : undefined;
  if (error && error.code !== "server_unreachable") return error;
  if (await isOutdated()) return new ECPAuthError("page_outdated");
  if (!error) console.error(thrown);
  return error ?? new ECPAuthError("internal_error");
}

/** A script names those that it loads later, so if one of those is gone, so is one of the page's. */
async function isOutdated(): Promise<boolean> {
  const scripts = document.querySelectorAll<HTMLScriptElement>("script[src*='/_next/static/']");
  const init = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(3_000) } as const;
  const answers = Array.from(scripts, ({ src }) => fetch(src, init).catch(() => null));
  return (await Promise.all(answers)).some((answer) => answer?.status === 404);
}
