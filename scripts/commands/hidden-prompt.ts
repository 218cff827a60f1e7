import { createInterface } from "node:readline";

/** Asks on the terminal without echoing. Null if there is no terminal, or the user gives up. */
export function promptHidden(question: string): Promise<string | null> {
  if (!process.stdin.isTTY) return Promise.resolve(null);
  // Creating the interface turns the echo off, so it comes before the question.
  const lines = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write(question);

  return new Promise((resolve) => {
    lines.once("line", (answer) => {
      resolve(answer);
      lines.close();
    });
    lines.once("close", () => {
      process.stderr.write("\n");
      resolve(null);
    });
  });
}
