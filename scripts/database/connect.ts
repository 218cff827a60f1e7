import pg from "pg";
import { explainFailure } from "../../lib/server/storage/database-failure";
import { prepareSession, type DatabaseSession } from "../../lib/server/storage/database-session";
import { readDatabaseUrl } from "../../lib/server/storage/database-url";
import { SetupError } from "../launcher/project";

export type Connection = pg.Client & DatabaseSession;

/** One connection for a script. The wait is long enough for a serverless database to wake. */
export async function connect(url: string): Promise<Connection> {
  let client: pg.Client | undefined;
  try {
    const ca = process.env.DATABASE_CA;
    const { schema, connectTimeoutMilliseconds = 10_000, ...to } = readDatabaseUrl(url, ca);
    client = new pg.Client({ ...to, connectionTimeoutMillis: connectTimeoutMilliseconds });
    // A lost connection fails the next query. Without a listener it would end the process.
    client.on("error", () => {});
    await client.connect();
    return Object.assign(client, await prepareSession(client, schema));
  } catch (cause) {
    void client?.end();
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new SetupError(
      explainFailure(cause) ??
        `The database cannot be reached (${message || code}): check DATABASE_URL, and that the server is running.`,
      { cause },
    );
  }
}

export async function withConnection<T>(
  url: string,
  work: (client: Connection) => Promise<T>,
): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}
