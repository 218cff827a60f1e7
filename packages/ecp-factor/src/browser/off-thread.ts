// A key opens in a worker, so that a slow file cannot freeze the page.
import { ECPAuthError, unreachable } from "@/lib/protocol/errors";
import type { Operations, Order, Reply } from "./operations";

let spare: Worker | undefined;

/** Starts a worker ahead of its use. A browser starts none whose script is on a CDN. */
export function prepareWorker(): void {
  try {
    // The address is that of the built file, beside this one's.
    spare ??= new Worker(new URL("./key-worker.js", import.meta.url));
    spare.onerror = () => (spare = undefined);
  } catch {
    spare = undefined;
  }
}

/** Nothing, if no worker starts. Each ends with all that it has seen. */
function askWorker(order: Order): Promise<Reply | undefined> | undefined {
  prepareWorker();
  const worker = spare;
  spare = undefined;
  if (!worker) return undefined;
  return new Promise<Reply | undefined>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
    worker.onerror = () => resolve(undefined);
    worker.postMessage(order);
  }).finally(() => worker.terminate());
}

export async function offThread<Name extends keyof Operations>(
  name: Name,
  ...args: Parameters<Operations[Name]>
): Promise<Awaited<ReturnType<Operations[Name]>>> {
  const reply =
    (await askWorker({ name, args })) ??
    (await (await import("./operations").catch(unreachable)).carryOut({ name, args }));
  if ("code" in reply) throw new ECPAuthError(reply.code, reply.error);
  return reply.value as Awaited<ReturnType<Operations[Name]>>;
}
