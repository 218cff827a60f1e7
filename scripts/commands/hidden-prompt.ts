import { createInterface } from "node:readline";

/** Asks on the terminal without echoing. Null if there is no terminal, or the user gives up. */
export async function promptHidden(question: string): Promise<string | null> {
  if (!process.stdin.isTTY) return null;
  // Creating the interface turns the echo off, so it comes before the question.
  const lines = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write(question);
  const { value: answer = null } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  process.stderr.write("\n");
  return answer;
}
