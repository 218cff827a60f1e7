import { setTimeout as sleep } from "node:timers/promises";
import { after } from "next/server";
import { log, logError } from "./log";

const PATIENCE_SECONDS = 15;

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

/** For a process that is about to end. Work that outlasts the wait is given up. */
export async function finishBackgroundWork(): Promise<void> {
  const patience = sleep(PATIENCE_SECONDS * 1000, "over", { ref: false });
  if ((await Promise.race([Promise.all(running), patience])) === "over") {
    log("warn", "background_work_given_up", { afterSeconds: PATIENCE_SECONDS });
  }
}
