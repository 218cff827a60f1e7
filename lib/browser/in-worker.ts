import { ECPAuthError } from "@/lib/protocol/errors";
import type { Operations, Reply } from "./key-worker";

let spare: Worker | undefined;

/** Starts a worker ahead of its use. */
export function prepareWorker(): Worker {
  if (spare) return spare;
  const worker = new Worker(new URL("./key-worker.ts", import.meta.url));
  worker.onerror = () => (spare = undefined);
  return (spare = worker);
}

/** Runs a function of lib/keys in a worker of its own, which ends with all that it has seen. */
export async function inWorker<Name extends keyof Operations>(
  name: Name,
  ...args: Parameters<Operations[Name]>
): Promise<Awaited<ReturnType<Operations[Name]>>> {
  const worker = prepareWorker();
  spare = undefined;

  const reply = await new Promise<Reply>((resolve, reject) => {
    worker.onmessage = (event: MessageEvent<Reply>) => resolve(event.data);
    worker.onerror = () => reject(new ECPAuthError("server_unreachable"));
    worker.postMessage({ name, args });
  }).finally(() => worker.terminate());

  if ("refusal" in reply) throw new ECPAuthError(reply.refusal.code, reply.words);
  return reply.value as Awaited<ReturnType<Operations[Name]>>;
}
