import "server-only";
import { after } from "next/server";
import { logError } from "./log";

const running = new Set<Promise<unknown>>();

/** Starts work that the answer does not wait for, and whose failure is only logged. */
export function inBackground(
  name: string,
  work: () => Promise<unknown> | void,
  { showsMessage = false } = {},
): void {
  const done: Promise<unknown> = Promise.resolve()
    .then(work)
    .catch((error: unknown) => logError(`${name}_failed`, error, showsMessage))
    .finally(() => running.delete(done));
  running.add(done);
  try {
    // A serverless function would otherwise be frozen as soon as it has answered.
    after(done);
  } catch {
    // There is no request on the command line, which calls `finishBackgroundWork` instead.
  }
}

export async function finishBackgroundWork(): Promise<void> {
  while (running.size > 0) await Promise.all(running);
}
