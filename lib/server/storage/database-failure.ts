// Scripts and test runners share this file, database-session.ts and database-url.ts, and cannot
// import "server-only".

/** A fault in the database's URL or role. The message gives the remedy, and holds no secret. */
export class DatabaseSetupError extends Error {}

const ENCODE = "In a password, write $ as %24, # as %23, / as %2F, ? as %3F and % as %25.";

/** Each sentence, and what it is for: an error's code and message, of which it quotes neither. */
const CAUSES: Record<string, RegExp> = {
  "The database's TLS certificate is for another host name: put a name that it lists in the URL.":
    /^ERR_TLS_CERT_ALTNAME/,
  "The database's TLS certificate is out of date: renew it, or mend this machine's clock.":
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID)/,
  "The database's TLS certificate comes from an authority that is not trusted here: add sslrootcert=FILE to the URL, with that authority's certificate in PEM, or put that PEM in DATABASE_CA.":
    /^\w*(SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_)/,
  "The URL asks for TLS, which the database does not offer: turn it on there, or set sslmode=disable on a network that you trust.":
    /does not support SSL/,
  "The database wants a client certificate: add sslcert=FILE and sslkey=FILE to the URL.":
    /^28000 .*client certificate/,
  "The database refuses this connection without TLS: add sslmode=verify-full to the URL, or allow it in pg_hba.conf.":
    /no encryption|SSL (off|required)|connection is insecure/,
  "A file that the URL names in sslrootcert, sslcert or sslkey cannot be read: check its path and permissions.":
    /^(ENOENT|EACCES).* open |^EISDIR/,
  [`The database says that password authentication failed. A shell or a .env file may have taken a $ in the URL for a variable. ${ENCODE}`]:
    /^28P01|(password|SASL) authentication failed|password must be a/,
  [`The database's URL is malformed. ${ENCODE}`]: /Invalid URL|URI malformed/,
};

/** The cause and remedy of a failure to connect, if it lies in the set-up. Safe to log. */
export function explainFailure(error: unknown): string | undefined {
  if (error instanceof DatabaseSetupError) return error.message;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return Object.entries(CAUSES).find(([, pattern]) => pattern.test(`${code} ${message}`))?.[0];
}

/** What Prisma's adapter calls a failure to connect or to stay connected. */
const OUTAGE_KIND = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TlsConnectionError)$/;

export const READ_ONLY = "25006";

/**
 * SQLSTATEs: connection, a database that only reads, login, no such database, resources, and a
 * statement or a server that was stopped.
 */
const OUTAGE_SQLSTATE = new RegExp(`^(08|${READ_ONLY}|28|3D|53|57)`);

/** Socket and TLS errors, where they come as they are. */
const OUTAGE_SOCKET_CODE =
  /^E(CONN|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH|PIPE)|CERT|^ERR_(SSL|TLS)/;

/** pg gives these no code. */
const OUTAGE_MESSAGES = [
  "Query read timeout",
  "timeout exceeded when trying to connect",
  "Connection terminated due to connection timeout",
  "Connection terminated unexpectedly",
  "Client has encountered a connection error and is not queryable",
];

/** Prisma's code for a transaction that could not start, or finish, in the time allowed. */
const TRANSACTION_TIMED_OUT = "P2028";

interface AdapterError extends Error {
  cause?: { kind?: string; originalCode?: string };
  meta?: { driverAdapterError?: AdapterError };
}

/** Prisma wraps the adapter's error, except for some that arise as a transaction ends. */
export function causeOf(error: Error): AdapterError["cause"] {
  const own = error as AdapterError;
  return (own?.meta?.driverAdapterError ?? own)?.cause;
}

/** Whether the database is out of reach, as opposed to having refused a statement. */
export function isDatabaseOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "" } = error as { code?: string };
  const cause = causeOf(error);
  return (
    OUTAGE_KIND.test(cause?.kind ?? "") ||
    OUTAGE_SQLSTATE.test(cause?.originalCode ?? code) ||
    OUTAGE_SOCKET_CODE.test(code) ||
    OUTAGE_MESSAGES.includes(error.message) ||
    code === TRANSACTION_TIMED_OUT
  );
}
