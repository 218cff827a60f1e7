import { reportFailure } from "./report-failure";

export interface Runnable {
  run(args: string[]): Promise<void>;
}

/** Runs scripts/tasks/NAME.ts. */
export async function runTask(name: string, args: string[]): Promise<void> {
  try {
    const task: Runnable = await import(name === "ecp" ? "../ecp" : `../tasks/${name}.ts`);
    await task.run(args);
  } catch (error) {
    reportFailure(error);
  }
}
