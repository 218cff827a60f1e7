// All that the server fetches from other hosts, through the proxy that the environment names.
import "server-only";
import type { Dispatcher, RequestInit } from "undici";

export interface FetchLimits {
  maxBytes: number;
  seconds: number;
}

/** Its `cause` is a word or two for a log. Neither that nor the message quotes the URL. */
export class FetchFailure extends Error {}

/** Only for URLs that the operator gave. A redirect leads to one that they did not. */
export async function fetchBytes(
  url: string,
  { maxBytes, seconds }: FetchLimits,
  init?: RequestInit,
): Promise<Uint8Array> {
  const { EnvHttpProxyAgent, fetch } = await import("undici");
  const signal = AbortSignal.timeout(seconds * 1000);
  let dispatcher: Dispatcher | undefined;
  try {
    // A company's proxy passes plain HTTP on, and refuses a tunnel to its port.
    dispatcher = new EnvHttpProxyAgent({ proxyTunnel: false });
    const response = await fetch(url, { ...init, signal, dispatcher, redirect: "manual" });
    if (response.ok) return await readUpTo(response.body ?? [], maxBytes);
    const sentence = response.headers.has("location")
      ? "It redirects, which is not followed: give the final address."
      : `It answered with the status ${response.status}.`;
    throw new FetchFailure(sentence, { cause: `status ${response.status}` });
  } catch (error) {
    if (error instanceof FetchFailure) throw error;
    if (signal.aborted) throw new FetchFailure(`It took over ${seconds} s.`, { cause: "too slow" });
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new FetchFailure(`It cannot be reached (${message || code}).`, { cause: "unreachable" });
  } finally {
    await dispatcher?.destroy();
  }
}

/** Counts while it reads, since a chunked or compressed body does not state its length. */
async function readUpTo(body: AsyncIterable<Uint8Array> | [], max: number): Promise<Uint8Array> {
  const limit = `${max.toLocaleString("en")} bytes`;
  // Its pages take memory only once written. Joining the chunks would hold a list twice.
  const bytes = new Uint8Array(max);
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > max) throw new FetchFailure(`It sent more than ${limit}.`, { cause: "too large" });
    bytes.set(chunk, size - chunk.length);
  }
  return bytes.subarray(0, size);
}
