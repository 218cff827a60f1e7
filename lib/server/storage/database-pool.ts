import { attachDatabasePool } from "@vercel/functions/db-connections";
import pg from "pg";
import { logError } from "../log";
import { settings } from "../settings";
import { DatabaseClient, logSetupFault } from "./database-client";
import { prepareSession } from "./database-session";
import { readDatabaseUrl, readParameters, type DatabaseUrl } from "./database-url";

/** How long a request waits for a connection, unless the URL says. */
const CONNECT_MILLISECONDS = 5_000;
/** How long the server has to say that it has ended a statement. */
const GRACE_MILLISECONDS = 2_000;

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

/** How long a statement may take. pg's own `query_timeout` in the URL comes before the setting. */
export function statementMilliseconds(): number {
  const inUrl = Number(readParameters(queryUrl().connectionString).get("query_timeout"));
  return Number.isInteger(inUrl) && inUrl > 0 ? inUrl : settings().ECP_STATEMENT_SECONDS * 1000;
}

function createPool(): pg.Pool {
  const { schema, connectionLimit, connectTimeoutMilliseconds, ...to } = queryUrl();
  const limit = statementMilliseconds();
  const pool = new pg.Pool({
    ...to,
    connectionString: to.connectionString.replace(/(?<=[?&])query_timeout=[^&#]*/, ""),
    Client: DatabaseClient,
    async onConnect(client) {
      const { isPooled } = await prepareSession(client, schema).catch((error: unknown) => {
        logSetupFault(error);
        throw error;
      });
      shared.ecpIsDirect = !isPooled;
      await (client as DatabaseClient).limitStatements(limit, isPooled);
    },
    max: connectionLimit,
    connectionTimeoutMillis: connectTimeoutMilliseconds ?? CONNECT_MILLISECONDS,
    // For a database that hangs, which ends no statement by itself.
    query_timeout: limit + GRACE_MILLISECONDS,
    // Connecting costs more than a whole sign-in's queries, but on Vercel waiting is paid for.
    idleTimeoutMillis: process.env.VERCEL ? 5_000 : 60_000,
  });
  pool.on("error", (error) => logError("database_connection_lost", error));
  // When a ROLLBACK times out, Prisma returns the connection with its transaction still open.
  // The next request's writes would join that transaction, and never be committed.
  pool.on("release", (_error, client) => {
    const isSpent = client instanceof DatabaseClient && client.isSpent;
    if (isSpent || client.getTransactionStatus() !== "I") void client.end();
  });
  // On Vercel, this keeps the instance awake until its idle connections have closed.
  attachDatabasePool(pool);
  return pool;
}
