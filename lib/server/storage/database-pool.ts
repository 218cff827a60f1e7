import { attachDatabasePool } from "@vercel/functions/db-connections";
import pg from "pg";
import { log, logError } from "../log";
import { settings } from "../settings";
import { explainFailure } from "./database-failure";
import { prepareSession } from "./database-session";
import { readDatabaseUrl, type DatabaseUrl } from "./database-url";

/** How long a request waits for each answer and, unless the URL says, for a connection. */
const PATIENCE_MILLISECONDS = 5_000;

// Next.js loads a module once per bundle and again at each edit; the process needs one pool.
const shared = globalThis as { ecpPool?: pg.Pool; ecpIsDirect?: boolean };

export function pool(): pg.Pool {
  // `$disconnect()` ends the pool, and Prisma's client may be used again after it.
  if (!shared.ecpPool || shared.ecpPool.ending) shared.ecpPool = createPool();
  return shared.ecpPool;
}

/** Whether a connection has shown that no pooler stands before PostgreSQL. */
export function isDirect(): boolean {
  return shared.ecpIsDirect === true;
}

export function queryUrl(): DatabaseUrl {
  const { DATABASE_URL, DATABASE_URL_POOLED, DATABASE_CA } = settings();
  return readDatabaseUrl(DATABASE_URL_POOLED ?? DATABASE_URL, DATABASE_CA);
}

/** The error's own message is kept out of the log, which would then not say what to mend. */
function logSetupFault(error: unknown): void {
  const cause = explainFailure(error);
  if (cause) log("error", "database_misconfigured", { cause });
}

class ExplainingClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    try {
      // This reads the URL, and the certificates that it names.
      super(config);
    } catch (error) {
      logSetupFault(error);
      throw error;
    }
    const { connection } = this;
    connection.once("error", logSetupFault).once("errorMessage", logSetupFault);
    this.once("connect", () => connection.off("errorMessage", logSetupFault));
  }
}

function createPool(): pg.Pool {
  const { connectionString, ssl, schema, connectionLimit, connectTimeoutMilliseconds } = queryUrl();
  const pool = new pg.Pool({
    connectionString,
    ssl,
    Client: ExplainingClient,
    async onConnect(client) {
      const { isPooled } = await prepareSession(client, schema).catch((error: unknown) => {
        logSetupFault(error);
        throw error;
      });
      shared.ecpIsDirect = !isPooled;
    },
    max: connectionLimit,
    connectionTimeoutMillis: connectTimeoutMilliseconds ?? PATIENCE_MILLISECONDS,
    // Timed on this side, since a database that hangs enforces no timeout of its own.
    query_timeout: PATIENCE_MILLISECONDS,
    // Connecting costs more than a whole sign-in's queries, but on Vercel waiting is paid for.
    idleTimeoutMillis: process.env.VERCEL ? 5_000 : 60_000,
  });
  pool.on("error", (error) => logError("database_connection_lost", error));
  // When a ROLLBACK times out, Prisma returns the connection with its transaction still open.
  // The next request's writes would join that transaction, and never be committed.
  pool.on("release", (_error, client) => {
    if (client.getTransactionStatus() !== "I") void client.end();
  });
  // On Vercel, this keeps the instance awake until its idle connections have closed.
  attachDatabasePool(pool);
  return pool;
}
