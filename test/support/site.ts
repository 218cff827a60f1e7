import { afterAll } from "vitest";
import { withConnection } from "../../scripts/database/connect";
import { createDatabase } from "./database";
import { startServer } from "./server";

/** The production build on a database of its own, for the rest of a test file. */
export async function startSite(env?: Record<string, string>) {
  const database = await createDatabase();
  // Compiling next.config.ts is half of a server's start. The browser tests' servers still do it.
  const server = await startServer({ databaseUrl: database.url, env, usesBuiltConfig: true });
  afterAll(() => server.stop().then(database.stop));
  return {
    ...server,
    databaseUrl: database.url,
    sql: (text: string, ...values: unknown[]) =>
      withConnection(database.url, async (client) => (await client.query(text, values)).rows),
  };
}

/** An answer's status, and its error's code if it has one: "403 signed_out". */
export async function verdict(answer: Response | Promise<Response>) {
  const response = await answer;
  if (response.status < 400) return `${response.status}`;
  return `${response.status} ${(await response.json()).code}`;
}
