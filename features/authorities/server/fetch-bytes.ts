import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";

export interface FetchLimits {
  maxBytes: number;
  seconds: number;
}

/** Only for URLs that the operator gave. A redirect leads to one that they did not. */
export async function fetchBytes(
  url: string,
  { maxBytes, seconds }: FetchLimits,
  init?: RequestInit,
): Promise<Uint8Array> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(failure(`It took over ${seconds} s.`)), seconds * 1000);
  try {
    const { signal } = stop;
    const response = await fetch(url, { ...init, signal, redirect: "manual", cache: "no-store" });
    if (response.headers.has("location") && !response.ok) {
      throw failure("It redirects, which is not followed: give the final address.");
    }
    if (!response.ok) throw failure(`It answered with the status ${response.status}.`);
    return await readUpTo(response, maxBytes);
  } catch (error) {
    if (error instanceof ECPAuthError) throw error;
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw failure(`It cannot be reached (${code ?? message}).`);
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** Counts while it reads, since a chunked or compressed body does not state its length. */
async function readUpTo({ body }: Response, maxBytes: number): Promise<Uint8Array> {
  const reader = body?.getReader();
  // Its pages take memory only once written. Joining the chunks would hold a list twice.
  const bytes = new Uint8Array(maxBytes);
  let size = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    size += next.value.length;
    if (size > maxBytes) throw failure(`It sent more than ${maxBytes.toLocaleString("en")} bytes.`);
    bytes.set(next.value, size - next.value.length);
  }
  return bytes.subarray(0, size);
}

function failure(sentence: string): ECPAuthError {
  return new ECPAuthError("revocation_unavailable", sentence);
}

/** For the operator. An error that is no refusal is not the URL's fault, and is thrown on. */
export function describeProblem(url: string, error: unknown): string {
  if (!(error instanceof ECPAuthError)) throw error;
  return `${url}: ${error.message}`;
}
